using System.CommandLine;

namespace ImperfectEpq.Cli;

internal sealed class SolveCommand : ToolCommand
{
    private readonly Option<bool> _explain = new("--explain")
    {
        Description = "Shows the candidates, the shadow prices and the second-order test.",
    };
    private readonly StudyOptions _study;
    private readonly DataOptions _data;
    private readonly OutputOptions _output;

    public SolveCommand()
        : base(
            "solve",
            "Finds the best decisions of a model, or of each row of a table.",
            "epq solve Teng2013 --set x=60000 --set R=1200",
            "epq solve Ouyang2013 --when inspect --explain",
            "epq solve TaiPartial --certify",
            "epq solve mine.epq --data items.csv -o results.csv",
            "epq solve mine.epq --data plan.xlsx --sheet Items --map \"Annual demand=D\" -o results.xlsx"
        )
    {
        _study = new StudyOptions(this).WithRestrictions();
        Add(_explain);
        _study.AddCertify();
        _data = new(this);
        _study.AddColumns();
        _output = new(this, OutputOptions.AllFormats);
    }

    public override bool Run(Invocation invocation)
    {
        var output = _output.Read(invocation);

        // The options that say how to read a table are for that of --data, or else for the sets' tables.
        var study = _study.Read(invocation, _data.IsGiven(invocation) ? null : path => _data.Open(invocation, path));
        study = study with { Data = _data.Read(invocation, study.Tables.Count > 0), Explain = invocation.Get(_explain) };
        return study.Solve(output, invocation.Cancellation);
    }
}
