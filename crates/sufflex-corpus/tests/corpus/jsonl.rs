use crate::*;

#[test]
fn the_field_is_decoded_and_the_name_is_the_id_or_the_line() {
    let lines = r#"{"id":"a\tb","text":"\u00e9\ud83d\ude00\/\u0000"}
        {"meta":{"text":"inner","id":"no"},"te\u0078t":"x","id":12345678901234567890123}

        {"text":"old","text":"","id":null}
        {"id":"","text":"y","big":1e999}"#;
    assert_eq!(records("x.jsonl", lines), r"a\tb=é😀/\x00 12345678901234567890123=x 4= 5=y");
    let body = options(|options| options.field = "body".into());
    let files = [("a", &b"{\"body\":\"x\"}\n\n"[..]), ("b", b"{\"body\":\"y\"}")];
    assert_eq!(show(&read_all(&files, &body).unwrap()), "1=x 3=y");
}

#[test]
fn a_bad_line_is_an_error_or_is_counted() {
    let nested =
        |depth| format!("{{\"text\":\"\",\"x\":{}{}}}", "[".repeat(depth), "]".repeat(depth));
    assert_eq!(records("x.jsonl", nested(127)), "1=");
    assert_eq!(records("x.jsonl", format!(r#"{{"text":"","x":["\"{}"]}}"#, "[".repeat(200))), "1=");
    let (deep, deeper) = (nested(128), nested(1_000_000));
    let cases: [(&[u8], &str); 12] = [
        (b"{\"text\":\"a\",\"x\":NaN}", "column 17: expected value, near 'NaN}'"),
        (b"plain", "not a JSON object"),
        (b"[{\"text\":\"a\"}]", "not a JSON object"),
        (b"{\"text\":\"a", "the line ends inside the object"),
        (b" {\"text\":\"a\"} x", "column 15: trailing characters"),
        (b"{\"body\":\"a\"}", "the field 'text' is missing"),
        (b"{\"text\":null}", "the field 'text' is not a string"),
        (b"{\"text\":\"caf\xe9\"}", "not UTF-8 at column 13"),
        (b"{\"text\":\"a\\ud83d\"}", "surrogate"),
        (b"{\"text\":\"a\",\"id\":\"\\ude00\"}", "surrogate"),
        (deep.as_bytes(), "nested more than 128 deep"),
        (deeper.as_bytes(), "nested more than 128 deep"),
    ];
    let skip = options(|options| options.skip_invalid = true);
    for (line, cause) in cases {
        let file = [b"{\"text\":\"a\"}\n", line, b"\n{\"text\":\"b\"}\n", line].concat();
        assert_fails(read("x.jsonl", &file), "x.jsonl, line 2: ");
        assert_fails(read("x.jsonl", &file), cause);
        let corpus = read_all(&[("x.jsonl", &file)], &skip).unwrap();
        assert_eq!(show(&corpus), "1=a 3=b");
        assert!(corpus.warnings()[0].to_string().starts_with("skipped 2 invalid lines"));
    }
    assert_fails(read_all(&[("x.jsonl", b"{}")], &skip), "no valid record");
    let corpus = read_all(&[("x.jsonl", b"{}"), ("y.jsonl", b"{\"text\":\"a\"}")], &skip).unwrap();
    assert_eq!(show(&corpus), "2=a");
    assert!(corpus.warnings()[0].to_string().ends_with("x.jsonl has no record"));
}
