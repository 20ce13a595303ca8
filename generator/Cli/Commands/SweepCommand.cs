using System.CommandLine;
using ImperfectEpq.Analysis;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Cli;

internal sealed class SweepCommand : ToolCommand
{
    private const int MostRows = 1_000_000;

    private readonly Option<string[]> _vary = StudyOptions.Repeated(
        "--vary",
        "NAME=LIST",
        $"Values of a parameter, or of a decision to hold: 0.1:0.5:0.1,2. At most {MostRows} rows in all."
    );

    private readonly StudyOptions _study;
    private readonly CertifyOption _certify;
    private readonly ColumnOptions _columns;
    private readonly OutputOptions _output;

    public SweepCommand()
        : base(
            "sweep",
            "Solves for every combination of some values, the last --vary changing fastest.",
            "epq sweep Ouyang2013 --vary theta=0.01:0.05:0.02 --vary Cp=10,30,50",
            "epq sweep Teng2013 --vary beta1=0.003:0.017:0.001 --columns beta1:3,r:0,t1:3,ETPU:0 -o table.tex"
        )
    {
        _vary.Required = true;
        Add(_vary);
        _study = new StudyOptions(this).WithRestrictions();
        (_certify, _columns, _output) = (new(this), new(this), new(this, OutputOptions.AllFormats));
    }

    public override ExitCode Run(Invocation invocation)
    {
        var output = _output.Read(invocation);
        var columns = _columns.Read(output);
        var study = _study.Read(invocation, columns.Select(column => column.Name));
        var (axes, count) = (new List<Axis>(), 1);
        foreach (var item in Assignment.ReadAll(_vary, invocation, study.Declarations, NameKind.Input))
        {
            if (study.Given.Contains(item.Name))
                throw new BadInputException(
                    $"--vary: '{item.Name}' is also given a value by --set, --fix or --grid. Leave out one of the two."
                );
            double[] values = [.. study.Constants(item).Take(MostRows / count + 1)];
            if (values.Length > MostRows / count)
                throw new BadInputException($"--vary {item.Name} takes the sweep past its limit of {MostRows} rows. Use larger steps.");
            axes.Add(new(item.Name, study.IndexOfParameter(item.Name), values));
            count *= values.Length;
        }

        var points = Enumerable.Range(0, count).Select(Func<InputRow> (index) => () => Row(index, axes, [.. study.Parameters]));
        var rows = new RowSet([.. axes.Select(axis => Cell.Name(axis.Name))], count, points);
        return new Batch(study, rows, _certify.Read(invocation)).Write(
            output,
            new(study.Model, rows.Headers, columns, _certify.IsOn(invocation))
        );
    }

    private static InputRow Row(int index, List<Axis> axes, double[] parameters)
    {
        var cells = new Cell[axes.Count];
        Dictionary<string, double>? held = null;
        for (int i = axes.Count - 1, rest = index; i >= 0; rest /= axes[i--].Values.Length)
        {
            var value = axes[i].Values[rest % axes[i].Values.Length];
            cells[i] = Cell.Exact(value);
            if (axes[i].Parameter >= 0)
                parameters[axes[i].Parameter] = value;
            else
                (held ??= [])[axes[i].Name] = value;
        }

        return new(index + 1, cells, parameters) { Held = held };
    }

    /// <summary>A varied name. For a decision, <paramref name="Parameter"/> is -1.</summary>
    private sealed record Axis(string Name, int Parameter, double[] Values);
}
