// Shows only the matches of the chosen team and referee.
const filter = document.getElementById("filter");

function applyFilter() {
  const chosen = [...filter.querySelectorAll("select")].filter((select) => select.value);
  let shown = 0;
  for (const round of document.querySelectorAll(".round")) {
    const before = shown;
    for (const match of round.querySelectorAll(".match")) {
      match.hidden = !chosen.every((select) => match.dataset[select.name].split(" ").includes(select.value));
      if (!match.hidden) shown += 1;
    }
    round.hidden = shown === before;
  }
  const names = chosen.map((select) => select.selectedOptions[0].text).join(" with ");
  const count = shown === 1 ? "1 match" : `${shown} matches`;
  document.getElementById("shown").textContent = names ? `${names}: ${count}` : "";
}

filter.hidden = false;
filter.addEventListener("change", applyFilter);
addEventListener("pageshow", applyFilter);
