using System.CommandLine;
using System.Text.Json;
using ImperfectEpq.Analysis;
using ImperfectEpq.Reporting;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Cli;

internal sealed class EvalCommand : ToolCommand
{
    private readonly Option<string[]> _at = StudyOptions.Repeated("--at", "NAME=VALUE", "The value of a decision. Give one for each.");
    private readonly StudyOptions _study;
    private readonly OutputOptions _output;

    public EvalCommand()
        : base(
            "eval",
            "Gives the objective, its gradient and its Hessian at one point.",
            "epq eval Teng2013 --at r=1000 --at t1=0.1",
            "epq eval Ouyang2013 --at λ=0.002 --at q=250 --at m=3 --format json"
        )
    {
        Add(_at);
        _study = new(this);
        _output = new(this, OutputOptions.AllFormats);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var output = _output.Read(invocation);
        var study = _study.Read(invocation);
        var local = new Local(study, [.. study.ValidParameters(study.NewSolver()), .. Point(study, invocation)]);
        if (!double.IsFinite(local.Value))
            invocation.Terminal.Note($"{study.Model.Objective.Name} has no value at this point.");
        if (output.Format == Format.Json)
            output.WriteJson(local.Write);
        else
            output.Render(output.Format == Format.Csv ? local.RenderRow : local.Render);
        return ExitCode.Done;
    }

    private double[] Point(Study study, Invocation invocation)
    {
        var given = Assignment
            .ReadAll(_at, invocation, study.Declarations, NameKind.Decision)
            .ToDictionary(item => item.Name, study.Constant);
        if (study.Model.Decisions.Where(decision => !given.ContainsKey(decision.Name)).ToList() is [_, ..] missing)
            throw new BadInputException(
                $"Every decision needs a value. Add {string.Join(" ", missing.Select(d => $"--at {d.Name}=VALUE"))}."
            );
        if (study.Model.Decisions.FirstOrDefault(decision => decision.IsInteger && !double.IsInteger(given[decision.Name])) is { } whole)
            throw new BadInputException($"--at {whole.Name}: {Digits.Exact(given[whole.Name])} is not a whole number.");
        return [.. study.Model.Decisions.Select(decision => given[decision.Name])];
    }

    /// <summary>The objective to second order, in the continuous decisions.</summary>
    private sealed class Local(Study study, double[] inputs)
    {
        private readonly double[] _jet = study.Compiled.Hessian.Evaluate(inputs);
        private readonly bool _meetsConstraints = study.Compiled.Feasible.Evaluate(inputs)[0] == 1;
        private readonly string[] _names = [.. study.Compiled.Continuous.Select(decision => decision.Name)];

        public double Value => _jet[0];

        private bool IsFeasible => _meetsConstraints && double.IsFinite(Value);
        private IEnumerable<int> Indices => Enumerable.Range(0, _names.Length);

        public void Write(Utf8JsonWriter json)
        {
            json.WriteStartObject();
            json.WriteString("model", study.Model.Name);
            json.Write("value", Value);
            json.Write("gradient", Indices.Select(Gradient));
            json.WriteStartArray("hessian");
            foreach (var i in Indices)
                json.WriteArray(Indices.Select(j => Hessian(i, j)));
            json.WriteEndArray();
            json.WriteBoolean("feasible", IsFeasible);
            json.Write("variables", _names);
            json.WriteEndObject();
        }

        public void Render(Renderer page)
        {
            var objective = study.Model.Objective;
            page.Heading(study.Model.Name, IsFeasible ? "feasible" : "not feasible", IsFeasible ? Tone.Good : Tone.Bad);
            page.Values([new NamedValue(objective.Name, Cell.Of(Value, Digits.Objective), objective.Description)]);
            if (_names.Length == 0)
                return;
            page.Paragraph("Gradient, and Hessian by decision:");
            page.Table(
                ["", "gradient", .. _names.Select(Cell.Name)],
                Indices.Select(Cell[] (i) => [Cell.Name(_names[i]), Cell.Of(Gradient(i)), .. Indices.Select(j => Cell.Of(Hessian(i, j)))])
            );
        }

        public void RenderRow(Renderer page)
        {
            var pairs = Indices.SelectMany(i => Indices.Skip(i).Select(j => (i, j))).ToList();
            page.Table(
                [
                    "value",
                    "feasible",
                    .. _names.Select(name => $"d/d{name}"),
                    .. pairs.Select(pair => $"d2/d{_names[pair.i]} d{_names[pair.j]}"),
                ],
                [
                    [
                        Cell.Of(Value),
                        Cell.Of(IsFeasible),
                        .. Indices.Select(i => Cell.Of(Gradient(i))),
                        .. pairs.Select(p => Cell.Of(Hessian(p.i, p.j))),
                    ],
                ]
            );
        }

        private double Gradient(int i) => Entry(1 + i);

        private double Hessian(int i, int j) => Entry(JetLayout.Second(_names.Length, i, j));

        // The formula of a derivative can have a value where the function has none, as 1/x has beside ln(x).
        private double Entry(int index) => double.IsFinite(Value) ? _jet[index] : double.NaN;
    }
}
