import { StreamLanguage } from "@codemirror/language";

const words = (list: string) => new Set(list.split(" "));

const sections = words("import model private check");
const statements = words(
  "param assume decide minimize maximize require output baseline plot drop set random ode solve claim example table erratum note notation",
);
const reserved = words("if then else and or not in inf when with as for");

// These are free to be names too, so they count only where a name could not stand.
const clauses = words("from fix relax grid given at extends integer implies iff defaults stationary optimum");

/** Colours only. What a text means is for the toolchain to say. */
export const epq = StreamLanguage.define({
  name: "epq",
  startState: () => ({ isInLatex: false, previous: "" }),
  token(stream, state) {
    if (stream.sol()) state.previous = "";
    if (!state.isInLatex && stream.eatSpace()) return null;
    const { previous } = state;
    state.previous = "other";

    if (state.isInLatex || stream.match(/^\$\$?/)) {
      stream.match(/^(\\.?|[^$"\\])*/);
      state.isInLatex = stream.eol();
      stream.match(/^\$\$?/);
      return "string.special";
    }
    if (stream.match(/^#.*/)) return "comment";
    if (stream.match(/^["“](\\.|[^"”])*["”]?/)) return "string";
    if (stream.match(/^(\d+(\.\d+)?|\.\d+)(e[-+]?\d+)?/i)) return "number";
    if (!stream.match(/^[\p{L}_][\p{L}\p{N}_]*/u)) return /[-+*/^=<>~!−·×≤≥≠]/.test(stream.next() ?? "") ? "operator" : null;

    const word = stream.current();
    const isStarting = (previous === "" || previous === "private") && !stream.match(/^\s*[=([]/, false);
    if (isStarting && (sections.has(word) || statements.has(word))) {
      state.previous = word;
      return "keyword";
    }
    if (previous === "model" || previous === "check" || previous === "extends") return "typeName";
    if (reserved.has(word) || (clauses.has(word) && stream.match(word === "integer" ? /^\s/ : /^\s+[\p{L}\d"]|^\s*$/u, false))) {
      state.previous = word;
      return "keyword";
    }
    return stream.peek() === "(" || /^(E|Var|Prob)\[/.test(word + stream.peek()) ? "variableName.function" : "variableName";
  },
  blankLine(state) {
    state.isInLatex = false;
  },
  languageData: { commentTokens: { line: "#" }, closeBrackets: { brackets: ["(", "[", '"'] } },
});
