"use strict";
const all = (selector, within = document) => [...within.querySelectorAll(selector)];

// Scrolls a box, and not the page, until it shows a place with some room round it.
function reveal(box, scroll, size, place, room = 30) {
  if (place < box[scroll] + room || place > box[scroll] + box[size] - room) box[scroll] = place - box[size] / 2;
}

// Returns the index of the number that is nearest to a place.
function nearest(numbers, place) {
  const distances = numbers.map((n) => Math.abs(n - place));
  return distances.lastIndexOf(Math.min(...distances));
}

function showAutomaton(figure, index, stop) {
  const move = stop.moves.find((m) => m.figure === index);
  all(".location", figure).forEach((node, i) => node.classList.toggle("current", i === stop.locations[index]));
  all(".arrow", figure).forEach((arrow) => arrow.classList.toggle("taken", Number(arrow.dataset.edge) === move?.edge));
  figure.querySelector("figcaption").textContent = move?.text ?? "";
}

function showSequence(sequence, stop) {
  sequence.querySelector(".row-cursor").setAttribute("transform", `translate(0 ${stop.y})`);
  all(".message", sequence).forEach((arrow) => arrow.classList.toggle("current", Number(arrow.dataset.y) === stop.y));
  all(".heads span", sequence).forEach((span, i) => (span.textContent = stop.heads[i]));
  reveal(sequence, "scrollTop", "clientHeight", stop.y + sequence.querySelector(".heads").offsetHeight, 60);
}

// Gives the run of an article a cursor, and returns what each key does to it.
function follow(article) {
  const one = (selector) => article.querySelector(selector);
  if (!one(".stops")) return {};
  const stops = JSON.parse(one(".stops").textContent);
  const rows = all(".stop", article);
  const sequence = one(".sequence");
  let current = 0;

  function go(index) {
    current = Math.max(0, Math.min(index, stops.length - 1));
    const stop = stops[current];
    const previous = stops[Math.max(current - 1, 0)];
    one(".slider").value = current;
    one(".back").disabled = current === 0;
    one(".forward").disabled = current === stops.length - 1;
    one(".now").textContent = stop.mark ? `${stop.time} (${stop.mark})` : stop.time;
    if (sequence) showSequence(sequence, stop);
    all(".scroller", article).forEach((scroller, i) => {
      scroller.querySelector(".cursor").setAttribute("transform", `translate(${stop.x[i]} 0)`);
      reveal(scroller, "scrollLeft", "clientWidth", stop.x[i]);
    });
    all("figure", article).forEach((figure, i) => showAutomaton(figure, i, stop));
    all(".values td", article).forEach((cell, i) => {
      cell.textContent = stop.values[i];
      cell.classList.toggle("changed", stop.values[i] !== previous.values[i]);
    });
    rows.forEach((row, i) => row.classList.toggle("current", i === current));
    reveal(one(".steps"), "scrollTop", "clientHeight", rows[current].offsetTop);
  }

  one(".slider").max = stops.length - 1;
  one(".slider").addEventListener("input", (event) => go(Number(event.target.value)));
  one(".back").addEventListener("click", () => go(current - 1));
  one(".forward").addEventListener("click", () => go(current + 1));
  one("details")?.addEventListener("toggle", () => go(current));
  rows.forEach((row, i) => row.addEventListener("click", () => go(i)));
  all(".waves", article).forEach((waves, i) => waves.addEventListener("click", (event) => {
    go(nearest(stops.map((stop) => stop.x[i]), event.clientX - waves.getBoundingClientRect().left));
  }));
  if (sequence) {
    const picture = sequence.querySelector("svg");
    picture.addEventListener("click", (event) => {
      go(nearest(stops.map((stop) => stop.y), event.clientY - picture.getBoundingClientRect().top));
    });
    // The diagram ends with the first screen, so that the cursor is in sight from the start.
    const top = sequence.getBoundingClientRect().top + scrollY;
    sequence.style.maxHeight = `max(300px, calc(100vh - ${Math.ceil(top) + 8}px))`;
  }
  go(stops.findIndex((stop) => stop.mark));
  return { ArrowLeft: () => go(current - 1), ArrowRight: () => go(current + 1), Home: () => go(0), End: () => go(stops.length - 1) };
}

const articles = all("article");
const keysOf = new Map();
let shown;

// Shows the article that the address names, or else the first, with its model.
function turn() {
  shown = articles.find((article) => `#${article.dataset.name}` === location.hash) ?? articles[0];
  articles.forEach((article) => (article.hidden = article !== shown));
  all(".model").forEach((model, i) => (model.hidden = i !== Number(shown.dataset.model)));
  all(".index a").forEach((link, i) => (link.ariaCurrent = articles[i] === shown ? "page" : null));
  if (!keysOf.has(shown)) keysOf.set(shown, follow(shown));
}

addEventListener("hashchange", turn);
document.addEventListener("keydown", (event) => {
  const act = keysOf.get(shown)[event.key];
  if (!act || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  act();
});
// Pointing at a transition of the model picks out its label and its arrows.
all(".model figure").forEach((figure) => figure.addEventListener("mouseover", (event) => {
  const edge = event.target.closest("[data-edge]")?.dataset.edge;
  all("[data-edge]", figure).forEach((part) => part.classList.toggle("pointed", part.dataset.edge === edge));
}));
turn();
