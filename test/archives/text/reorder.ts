// Rewrites a document with the keys of its objects in another order. Equal keys keep theirs.

const byRank = (children, rank) =>
  children.toSorted(({ name: a }, { name: b }) => (rank(a) < rank(b) ? -1 : +(rank(a) > rank(b))));

function reorderJsonLike(text, rank, isJson) {
  const tokens = (isJson ? text : `{${text}}`).match(/"(?:\\.|[^"])*"|[{}[\]]|[^\s,:={}[\]]+/g);
  let at = 0;
  function value() {
    const token = tokens[at++];
    if (token !== "{" && token !== "[") return token;
    const children = [];
    while (!"}]".includes(tokens[at]))
      children.push({ name: token === "{" ? tokens[at++] : "", text: value() });
    at++;
    if (token === "[") return `[${children.map(({ text }) => text)}]`;
    const sorted = byRank(children, (name) => rank(name.replaceAll('"', "")));
    return `{${sorted.map(({ name, text }) => name + (isJson ? ":" : "=") + text).join(isJson ? "," : " ")}}`;
  }
  return isJson ? value() : value().slice(1, -1);
}

function reorderXml(text, rank) {
  const tokens = text.slice(text.indexOf("<cereal")).match(/<[^>]*>|[^<\s]+/g);
  let at = 0;
  function element() {
    const open = tokens[at++];
    const name = /^<([^ />]+)/.exec(open)?.[1];
    if (!name || open.endsWith("/>")) return { name, text: open };
    const children = [];
    while (!tokens[at].startsWith("</")) children.push(element());
    const sorted = open.includes('size="dynamic"') ? children : byRank(children, rank);
    return { name, text: open + sorted.map(({ text }) => text).join("") + tokens[at++] };
  }
  return element().text;
}

/** `rank` gives each key what it is sorted by. */
export const reorder = (format, text, rank) =>
  format.name === "xml"
    ? reorderXml(text, rank)
    : reorderJsonLike(text, rank, format.name === "json");
