using System.Text.Json;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Reporting;

/// <summary>The objective to second order, in the continuous decisions.</summary>
internal sealed class PointView(CompiledModel compiled, double[] inputs) : IView
{
    private readonly double[] _jet = compiled.Hessian.Evaluate(inputs);
    private readonly bool _meetsConstraints = compiled.Feasible.Evaluate(inputs)[0] == 1;
    private readonly string[] _names = [.. compiled.Continuous.Select(decision => decision.Name)];

    public double Value => _jet[0];

    private bool IsFeasible => _meetsConstraints && double.IsFinite(Value);
    private IEnumerable<int> Indices => Enumerable.Range(0, _names.Length);

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("model", compiled.Model.Name);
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
        var objective = compiled.Model.Objective;
        page.Heading(compiled.Model.Name, IsFeasible ? "feasible" : "not feasible", IsFeasible ? Tone.Good : Tone.Bad);
        page.Values([new NamedValue(objective.Name, Cell.Of(Value, Digits.Objective), objective.Description)]);
        if (_names.Length == 0)
            return;
        page.Paragraph("Gradient, and Hessian by decision:");
        page.Table(
            ["", "gradient", .. _names.Select(Cell.Name)],
            Indices.Select(Cell[] (i) => [Cell.Name(_names[i]), Cell.Of(Gradient(i)), .. Indices.Select(j => Cell.Of(Hessian(i, j)))])
        );
    }

    public void RenderRows(Renderer page)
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
