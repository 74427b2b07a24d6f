// Picking a route shows it alone, and 0 shows them all. This needs no network.
let picked = 0;

function pick(number) {
  picked = number;
  document.body.classList.toggle("one-route", number > 0);
  for (const part of document.querySelectorAll("[data-route]")) {
    part.classList.toggle("unpicked", number > 0 && Number(part.dataset.route) !== number);
  }
  for (const button of document.querySelectorAll("button[data-pick]")) {
    button.setAttribute("aria-pressed", Number(button.dataset.pick) === number);
  }
  document.dispatchEvent(new Event("pick"));
}

function toggle(number) {
  pick(number === picked ? 0 : number);
}

document.addEventListener("click", (event) => {
  const target = event.target.closest("[data-pick]");
  if (target) toggle(Number(target.dataset.pick));
});
document.getElementById("print").addEventListener("click", () => window.print());
