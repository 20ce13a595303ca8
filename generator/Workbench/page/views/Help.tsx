const statements = [
  ["param K = 80", "An input, which gets a control."],
  ["assume K, h > 0", "What the inputs must satisfy."],
  ["decide Q in (0, inf)", "What the solver chooses."],
  ["random p ~ Uniform(0, 0.1)", "A random variable, with means such as E[p^2]."],
  ["ode I'(t) = -D, I(0) = Q", "A differential equation."],
  ["minimize cost = …", "The objective, or maximize."],
  ["require room: Q <= 400", "A constraint."],
  ["check Lot", "Starts the claims about a model."],
  ['claim "(3)": E[T] = …', "An equation to prove or refute, also as $LaTeX$."],
];

const keys = [
  ["Ctrl+Space", "Completes a name."],
  ["F8", "Goes to the next error."],
  ["Ctrl+F", "Finds and replaces."],
  ["Tab", "Leaves the editor."],
];

export function Help() {
  return (
    <>
      <h2>Writing a model</h2>
      <Terms terms={statements} />
      <h2>Your own files</h2>
      <p>
        Open or drop a model (.epq), with the files that it names. A table (CSV or a workbook) is solved row by row. A manuscript (.tex)
        becomes a draft of claims about the open model.
      </p>
      <h2>Keys</h2>
      <Terms terms={keys} />
      <p class="soft">
        Everything runs in this page, and your files are kept only in this browser.{" "}
        <a href="third-party-notices.txt" target="_blank" rel="noopener">
          Third-party notices
        </a>
      </p>
    </>
  );
}

function Terms({ terms }: { terms: string[][] }) {
  return (
    <dl>
      {terms.map(([term, meaning]) => (
        <div key={term}>
          <dt>
            <code>{term}</code>
          </dt>
          <dd>{meaning}</dd>
        </div>
      ))}
    </dl>
  );
}
