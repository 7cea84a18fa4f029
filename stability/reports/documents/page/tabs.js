// The address says which document is shown, so links and the back button work. What is shown is what prints.
function showTab() {
  const target = byId(location.hash.slice(1));
  const shown = target?.closest("article") ?? byId("finder");
  for (const article of document.querySelectorAll("article")) article.classList.toggle("shown", article === shown);
  for (const link of byId("tabs").children) link.ariaCurrent = link.hash === `#${shown.id}` ? "page" : null;
  if (target && target !== shown) target.scrollIntoView();
  else scrollTo(0, 0);
}

addEventListener("hashchange", showTab);
byId("print").onclick = () => print();
showTab();
