// Shows only the items that fit every choice, and only the groups that still have one.
const filter = document.getElementById("filter");
const selects = [...filter.querySelectorAll("select")];

function applyFilter() {
  const chosen = selects.filter((select) => select.value);
  for (const item of document.querySelectorAll(".item")) {
    item.hidden = !chosen.every((select) => item.dataset[select.name]?.split(" ").includes(select.value));
  }
  for (const group of document.querySelectorAll(".group")) {
    group.hidden = !group.querySelector(".item:not([hidden])");
  }
  const names = chosen.map((select) => select.selectedOptions[0].text).join(" · ");
  const shown = document.querySelectorAll(".match:not([hidden])").length;
  const count = shown === 1 ? "1 match" : `${shown || "no"} matches`;
  document.getElementById("shown").textContent = names ? `${names}: ${count}` : "";
}

filter.hidden = false;
filter.addEventListener("change", applyFilter);
addEventListener("pageshow", applyFilter);
