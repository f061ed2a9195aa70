// What every exported page and report needs besides plotly.js and MathJax. It must come before MathJax.

window.MathJax = {
  tex: {
    inlineMath: [["$", "$"], ["\\(", "\\)"]],
    processEscapes: true,
    // These two would fetch extensions, and one failed fetch leaves every formula on the page as raw TeX.
    packages: { "[-]": ["autoload", "require"], "[+]": ["offline"] },
    macros: { bm: ["\\boldsymbol{#1}", 1], require: ["", 1] },
  },
  startup: {
    ready() {
      defineCommonCommands();
      MathJax.startup.defaultReady();
      MathJax.startup.promise.then(fitToPaper);
    },
  },
};

// The commands from MathJax's extensions that statisticians use.
function defineCommonCommands() {
  const { Configuration, SymbolMap } = MathJax._.input.tex;
  const wrap = (parser, kind, content, attributes) => parser.Push(parser.create("node", kind, [content], attributes));
  const enclose = (notation) => (parser, name) => wrap(parser, "menclose", parser.ParseArg(name), { notation });
  const commands = {
    boldsymbol(parser, name) {
      const content = parser.ParseArg(name);
      content.walkTree((node) => {
        const isItalic = node.kind === "mi" && !node.attributes.getExplicit("mathvariant");
        if (node.isToken) node.attributes.set("mathvariant", isItalic ? "bold-italic" : "bold");
      });
      parser.Push(content);
    },
    color(parser, name) {
      const styles = { mathcolor: parser.GetArgument(name) };
      parser.Push(parser.itemFactory.create("style").setProperties({ styles }));
    },
    textcolor(parser, name) {
      const mathcolor = parser.GetArgument(name);
      wrap(parser, "mstyle", parser.ParseArg(name), { mathcolor });
    },
    cancel: enclose("updiagonalstrike"),
    bcancel: enclose("downdiagonalstrike"),
    xcancel: enclose("updiagonalstrike downdiagonalstrike"),
  };
  new SymbolMap.CommandMap("offline", Object.fromEntries(Object.keys(commands).map((name) => [name, name])), commands);
  Configuration.Configuration.create("offline", { handler: { macro: ["offline"] } });
}

// Paper cannot scroll, so on a page that is laid out for print, a table or a formula that is too wide is shrunk.
function fitToPaper() {
  for (const item of document.querySelectorAll(".on-paper table, .on-paper mjx-container[display] > svg")) {
    const room = item.parentElement.clientWidth;
    const width = item.getBoundingClientRect().width;
    if (room > 0 && width > room) item.style.zoom = (0.98 * room) / width;
  }
}

// Draws a chart so that it can be read and used on any screen.
function ssrPlot(place, figure) {
  const NARROW = 600;
  const layout = (figure.layout ??= {});
  figure.config = { ...figure.config, responsive: true };
  if (place.clientWidth < NARROW) {
    stackPanels(layout);
    wrapHeading(layout, place.clientWidth);
    // The buttons would cover the title.
    figure.config.displayModeBar = false;
  }
  // Under a finger, a swipe must scroll the page.
  if (place.clientWidth < NARROW || matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
  place.style.height = `${layout.height ?? 450}px`;
  Plotly.newPlot(place, figure).then(() => takeKeys(place));
}

// Breaks the lines of a chart's title that are too long for this width, and makes room for them.
function wrapHeading(layout, width) {
  const [LETTER, LINE] = [8, 21];
  if (!layout.title?.text || !layout.margin) return;
  const most = Math.max(20, Math.floor(width / LETTER));
  const fullLine = new RegExp(`(?=.{${most + 1}})(.{1,${most}}) `, "g");
  const wrapped = (text) => (text.startsWith("<") ? text : text.replace(fullLine, "$1<br>"));
  const lines = () => layout.title.text.split("<br>").length;
  const before = lines();
  layout.title.text = layout.title.text.split(/(<[^>]*>)/).map(wrapped).join("");
  layout.margin.t += LINE * (lines() - before);
  layout.height += LINE * (lines() - before);
}

// Puts a chart's panels one below another.
function stackPanels(layout) {
  const [PANEL, GAP] = [190, 75];
  const suffixes = Object.keys(layout).filter((key) => /^xaxis\d*$/.test(key)).map((key) => key.slice("xaxis".length));
  const panels = suffixes.map((suffix) => [layout[`xaxis${suffix}`], layout[`yaxis${suffix}`]]);
  if (!layout.margin || !panels.every(([x, y]) => x.domain && y?.domain) || panels.every(([x]) => x.domain[0] === 0)) return;
  const margins = layout.margin.t + layout.margin.b;
  const before = layout.height - margins;
  const heights = panels.map(([, y]) => Math.max(PANEL, (y.domain[1] - y.domain[0]) * before));
  const height = heights.reduce((sum, one) => sum + one + GAP, -GAP);
  const titles = panels.map(([x, y]) =>
    layout.annotations?.find((note) => note.xref === "paper" && note.x === x.domain[0] && note.y === y.domain[1]),
  );
  let top = height;
  panels.forEach(([x, y], i) => {
    [x.domain, y.domain] = [[0, 1], [Math.max(0, top - heights[i]) / height, top / height]];
    if (titles[i]) Object.assign(titles[i], { x: 0, y: y.domain[1] });
    top -= heights[i] + GAP;
  });
  if (layout.legend?.y < 0) layout.legend.y *= before / height;
  layout.height = height + margins;
}

// Lets the arrow keys move a chart's slider, once Tab has reached the chart.
function takeKeys(chart) {
  const slider = () => chart.layout.sliders?.[0];
  if (!slider()) return;
  const announce = () => chart.setAttribute("aria-valuetext", slider().steps[slider().active].label);
  Object.assign(chart, { tabIndex: 0, role: "slider", ariaLabel: slider().currentvalue?.prefix ?? "position" });
  announce();
  chart.addEventListener("keydown", (event) => {
    const active = slider().active + ({ ArrowLeft: -1, ArrowRight: 1 }[event.key] ?? NaN);
    if (!slider().steps[active]) return;
    event.preventDefault();
    const [traces, layout] = slider().steps[active].args;
    Plotly.update(chart, traces, { ...layout, "sliders[0].active": active }).then(announce);
  });
}
