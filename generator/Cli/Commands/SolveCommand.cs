namespace ImperfectEpq.Cli;

internal sealed class SolveCommand : ToolCommand
{
    private readonly StudyOptions _study;
    private readonly OutputOptions _output;

    public SolveCommand() : base(
        "solve",
        "Finds the best decisions of a model.",
        "epq solve Teng2013 --set x=60000 --set R=1200")
    {
        _study = new StudyOptions(this).WithRestrictions();
        _output = new(this, OutputOptions.AllFormats);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var output = _output.Read(invocation);
        var study = _study.Read(invocation);
        return SolveOnce(study, output);
    }

    private static ExitCode SolveOnce(Study study, Destination output)
    {
        var solver = study.NewSolver();
        var options = solver.Options(study.RestrictionsAt(study.ValidParameters(solver)));
        var solution = solver.Solve(study.Parameters, options);

        // An option that adds to the answer adds an appendix here, and may replace the solution with a better one.
        List<IAppendix> appendices = [];

        new SolutionView(study.Model).Write(output, solution, appendices);
        return solution.IsOptimal ? ExitCode.Done : ExitCode.Negative;
    }
}
