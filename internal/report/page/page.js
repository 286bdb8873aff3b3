"use strict";
const one = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const stops = JSON.parse(one("stops").textContent);
const rows = all(".stop");
let current = 0;

function showAutomaton(figure, index, stop) {
  const move = stop.moves.find((m) => m.drawing === index);
  all(".location", figure).forEach((node, i) => node.classList.toggle("current", i === stop.locations[index]));
  all(".arrow", figure).forEach((arrow) => arrow.classList.toggle("taken", arrow.dataset.arrow === move?.arrow));
  figure.querySelector("figcaption").textContent = move?.text ?? "";
}

// Scrolls a box, and not the page, until it shows a place.
function reveal(box, scroll, size, place) {
  if (place < box[scroll] + 30 || place > box[scroll] + box[size] - 30) box[scroll] = place - box[size] / 2;
}

function go(index) {
  current = Math.max(0, Math.min(index, stops.length - 1));
  const stop = stops[current];
  const previous = stops[Math.max(current - 1, 0)];
  one("slider").value = current;
  one("back").disabled = current === 0;
  one("forward").disabled = current === stops.length - 1;
  one("now").textContent = stop.mark ? `${stop.time} (${stop.mark})` : stop.time;
  one("cursor").setAttribute("transform", `translate(${stop.x} 0)`);
  all("figure").forEach((figure, i) => showAutomaton(figure, i, stop));
  all("#values td").forEach((cell, i) => {
    cell.textContent = stop.values[i];
    cell.classList.toggle("changed", stop.values[i] !== previous.values[i]);
  });
  rows.forEach((row, i) => row.classList.toggle("current", i === current));
  reveal(one("scroller"), "scrollLeft", "clientWidth", stop.x);
  reveal(one("steps"), "scrollTop", "clientHeight", rows[current].offsetTop);
}

one("slider").max = stops.length - 1;
one("slider").addEventListener("input", (event) => go(Number(event.target.value)));
one("back").addEventListener("click", () => go(current - 1));
one("forward").addEventListener("click", () => go(current + 1));
rows.forEach((row, i) => row.addEventListener("click", () => go(i)));
one("waves").addEventListener("click", (event) => {
  const x = event.clientX - one("waves").getBoundingClientRect().left;
  const distances = stops.map((stop) => Math.abs(stop.x - x));
  go(distances.indexOf(Math.min(...distances)));
});
document.addEventListener("keydown", (event) => {
  const target = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: stops.length - 1 }[event.key];
  if (target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  go(target);
});
go(stops.findIndex((stop) => stop.mark));
