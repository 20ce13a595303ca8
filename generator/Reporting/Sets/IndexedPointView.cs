using System.Text.Json;
using ImperfectEpq.Analysis;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Reporting;

/// <summary>An indexed model's objective to second order, in the continuous decisions.</summary>
internal sealed class IndexedPointView(Valuation data, LazyJet objective, bool isFeasible) : IView
{
    /// <summary>The Hessian is written whole, so it is left out past this many decisions. People get it for far fewer.</summary>
    private const int MostInHessian = 1000,
        MostShown = 8;

    private readonly List<(int Place, string Name)> _variables =
    [
        .. data
            .Shape.Declared(FamilyKind.Decision)
            .SelectMany(family => Enumerable.Range(0, data.Extent.CountOf(family)), (family, i) => (family, i))
            .Index()
            .Where(own => !own.Item.family.IsWhole)
            .Select(own => (own.Index, data.Extent.NameOf(own.Item.family, own.Item.i))),
    ];

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("model", data.Shape.Name);
        json.Write("value", objective.Value);
        json.Write("gradient", Continuous(objective.Gradient()));
        if (_variables.Count > MostInHessian)
        {
            json.WriteNull("hessian");
        }
        else
        {
            json.WriteStartArray("hessian");
            _variables.ForEach(own => json.WriteArray(Continuous(objective.HessianRow(own.Place))));
            json.WriteEndArray();
        }

        json.WriteBoolean("feasible", isFeasible);
        json.Write("variables", _variables.Select(own => own.Name));
        json.WriteEndObject();
    }

    public void Render(Renderer page)
    {
        page.Heading(data.Shape.Name, isFeasible ? "feasible" : "not feasible", isFeasible ? Tone.Good : Tone.Bad);
        page.Values([
            new NamedValue(data.Shape.Objective.Name, Cell.Of(objective.Value, Digits.Objective), data.Shape.Objective.Description),
        ]);
        if (_variables.Count == 0)
            return;
        page.Paragraph(_variables.Count <= MostShown ? "Gradient, and Hessian by decision:" : "Gradient by decision:");
        Table(page, "", _variables.Count <= MostShown, IndexedSolutionView.MostShown, []);
    }

    public void RenderRows(Renderer page) =>
        Table(
            page,
            "decision",
            _variables.Count <= MostInHessian,
            int.MaxValue,
            [("value", Cell.Of(objective.Value)), ("feasible", Cell.Of(isFeasible))]
        );

    private void Table(Renderer page, string corner, bool withHessian, int most, (Cell Header, Cell Value)[] constants)
    {
        var gradient = objective.Gradient();
        page.Table(
            [
                corner,
                "gradient",
                .. withHessian ? _variables.Select(own => Cell.Name(own.Name)) : [],
                .. constants.Select(own => own.Header),
            ],
            _variables
                .Take(most)
                .Select(
                    Cell[] (own) =>
                        [
                            Cell.Name(own.Name),
                            Cell.Of(gradient[own.Place]),
                            .. withHessian ? Continuous(objective.HessianRow(own.Place)).Select(x => Cell.Of(x)) : [],
                            .. constants.Select(x => x.Value),
                        ]
                )
        );
    }

    private IEnumerable<double> Continuous(double[] all) => _variables.Select(own => all[own.Place]);
}
