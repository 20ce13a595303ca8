using ImperfectEpq.Analysis;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Toolchain;

/// <summary>The second sheet of a workbook: the model, the settings, and the value that each parameter had unless a row gave one.</summary>
internal sealed class SettingsTable(Study study, Setup setup, RowSet? rows = null)
{
    public void Render(Renderer page) => page.Table(["name", "value", "source", "meaning"], Settings().Concat(Parameters()));

    private IEnumerable<Cell[]> Settings()
    {
        var (data, inherited) = (study.Data, study.Start?.Restrictions ?? Runtime.Restrictions.None);
        (string Name, IEnumerable<string?> Values)[] given =
        [
            ("data", [data?.Path]),
            ("sheet", [data?.Sheet]),
            ("encoding", [data?.Encoding]),
            ("decimal", [data?.Mark?.ToString().ToLowerInvariant()]),
            ("map", data?.Map ?? []),
            ("vary", study.Vary),
            ("set", study.Set),
            ("fix", inherited.Fixed.Select(own => $"{own.Key}={Digits.Exact(own.Value)}").Concat(study.Fix)),
            ("grid", inherited.Grids.Select(own => $"{own.Key}={string.Join(',', own.Value.Select(Digits.Exact))}").Concat(study.Grid)),
            ("relax", inherited.Relaxed.Concat(study.Relax)),
            (
                "when",
                setup.Declarations.Constraints.Except(setup.Source.Declarations.Constraints).Select(own => own.Condition.Location.Text)
            ),
            ("certify", [study.Certify ? "yes" : null]),
        ];
        yield return ["model", setup.Model.Name, setup.Source.File.Source.Path, setup.Model.Description];
        foreach (var (name, values) in given)
        {
            foreach (var value in values.OfType<string>())
                yield return [name, value, "setting", ""];
        }
    }

    private IEnumerable<Cell[]> Parameters()
    {
        var defaults = setup.Compiled.Defaults.Evaluate();
        return setup.Model.Parameters.Select(
            Cell[] (parameter, i) =>
            {
                var own = setup.Given.Contains(parameter.Name) || setup.Parameters[i] != defaults[i] ? "set" : "default";
                var source = rows?.Sources.GetValueOrDefault(parameter.Name);
                var isSwept = source is not null && study.Data is null;
                return
                [
                    parameter.Name,
                    Cell.Exact(isSwept ? double.NaN : setup.Parameters[i]),
                    source is null ? own
                    : isSwept ? source
                    : $"{source}, or else this {own} value",
                    parameter.Description,
                ];
            }
        );
    }
}
