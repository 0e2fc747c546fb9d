// Cuts cards into pieces to be coloured: by field, and within a statement by token.

const tokenPatterns = Object.fromEntries(
  Object.entries(settings.languages).map(([name, { tokens }]) => [
    name,
    RegExp(tokens.map(([kind, pattern]) => `(?<${kind}>${pattern})`).join("|"), "gi"),
  ]),
);

// Each piece is its kind and its text.
function tokensOf(text, language) {
  const [pieces, pattern] = [[], tokenPatterns[language]];
  let done = (pattern.lastIndex = 0);
  for (let match; (match = pattern.exec(text)); ) {
    const kind = Object.keys(match.groups).find((each) => match.groups[each] !== undefined);
    if (kind === "name") continue;
    const end = pattern.lastIndex + (kind === "counted" ? parseInt(match[0]) : 0);
    pieces.push(["", text.slice(done, match.index)], [kind, text.slice(match.index, end)]);
    done = pattern.lastIndex = Math.min(end, text.length);
  }
  return [...pieces, ["", text.slice(done)]];
}

function fieldsOfCard(line, language) {
  const [[, , labelEnd], [, , markEnd], [, , statementEnd]] = forms[language].fields;
  // A tab in the label's field leads to the statement.
  const tab = line.slice(0, markEnd).indexOf("\t") + 1;
  const [label, mark, end] = tab ? [tab, tab, tab + statementEnd - markEnd] : [labelEnd, markEnd, statementEnd];
  return [
    ["label", line.slice(0, label)],
    ["continuation", line.slice(label, mark)],
    ...tokensOf(line.slice(mark, end), language),
    ["ignored", line.slice(end)],
  ];
}

// For each line, its pieces. `kindOf(number)` tells a statement from the other cards.
function colouredLines(lines, language, kindOf) {
  if (!language) return lines.map((line) => [["", line]]);
  if (forms[language].fields.length > 1) {
    return lines.map((line, index) => {
      const kind = kindOf(index + 1);
      return kind === "statement" ? fieldsOfCard(line, language) : [[kind, line]];
    });
  }
  // In free form a remark may go on for several lines.
  const coloured = [[]];
  for (const [kind, text] of tokensOf(lines.join("\n"), language)) {
    text.split("\n").forEach((part, index) => (index ? coloured.push([[kind, part]]) : coloured.at(-1).push([kind, part])));
  }
  return coloured;
}

// Makes an element. Its children may be text, which stays text.
function make(name, properties = {}, ...children) {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children.filter(Boolean));
  return element;
}
