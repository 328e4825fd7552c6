// Shows the tip of the mark that is nearest to the pointer.
const tip = document.getElementById("tip");
let hovered = null;

function show(mark, event) {
  hovered?.classList.remove("hovered");
  hovered = mark;
  tip.hidden = !mark;
  if (!mark) return;
  mark.classList.add("hovered");
  tip.textContent = mark.dataset.tip;
  const room = document.documentElement.clientWidth - tip.offsetWidth - 4;
  const above = event.clientY - tip.offsetHeight - 12;
  tip.style.left = `${Math.max(4, Math.min(event.clientX + 12, room))}px`;
  tip.style.top = `${above > 0 ? above : event.clientY + 18}px`;
}

for (const figure of document.querySelectorAll("figure")) {
  const svg = figure.querySelector("svg");
  const isDots = figure.classList.contains("dots");
  let marks = null;
  const point = (event) => {
    marks ??= [...svg.querySelectorAll("[data-tip]")].map((mark) => [mark, mark.getBBox()]);
    const frame = svg.getBoundingClientRect();
    const side = svg.viewBox.baseVal.width;
    let x = ((event.clientX - frame.left) / frame.width) * side;
    let y = ((event.clientY - frame.top) / frame.height) * side;
    if (figure.classList.contains("mirrored") && x + y > side) [x, y] = [side - y, side - x];
    const distance = (mark, box) => {
      if (!isDots) return Math.max(box.x - x, x - box.x - box.width, 0);
      // A repeat is a diagonal of its box: rising on one strand, falling on the other.
      const rise = mark.parentNode.classList.contains("plus") ? -1 : 1;
      const [dx, dy] = [x - box.x - box.width / 2, y - box.y - box.height / 2];
      const along = Math.max(-box.width / 2, Math.min((dx + rise * dy) / 2, box.width / 2));
      return Math.hypot(dx - along, dy - rise * along);
    };
    let [nearest, least] = [null, side / 25];
    for (const [mark, box] of marks) {
      const away = distance(mark, box);
      if (away < least) [nearest, least] = [mark, away];
    }
    show(nearest, event);
  };
  svg.addEventListener("pointermove", point);
  svg.addEventListener("pointerdown", point);
  svg.addEventListener("pointerleave", (event) => event.pointerType === "touch" || show(null));
}
addEventListener("scroll", () => show(null), { passive: true });
