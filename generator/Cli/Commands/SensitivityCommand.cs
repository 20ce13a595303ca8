using ImperfectEpq.Analysis;

namespace ImperfectEpq.Cli;

internal sealed class SensitivityCommand : ToolCommand
{
    private readonly StudyOptions _study;
    private readonly CertifyOption _certify;
    private readonly OutputOptions _output;

    public SensitivityCommand()
        : base(
            "sensitivity",
            "Gives the derivatives and elasticities of the optimum in every parameter, largest first.",
            "epq sensitivity Teng2013",
            "epq sensitivity Ouyang2013 --set Cp=30 --fix m=2 -o effects.csv"
        )
    {
        _study = new StudyOptions(this).WithRestrictions();
        (_certify, _output) = (new(this), new(this, OutputOptions.AllFormats));
    }

    public override ExitCode Run(Invocation invocation)
    {
        var output = _output.Read(invocation);
        var study = _study.Read(invocation);
        var solver = study.NewSolver();
        var restrictions = study.RestrictionsAt(study.ValidParameters(solver));
        var answer = _certify.Read(invocation)(solver, study.Parameters, solver.Options(restrictions));
        var solution = answer.Solution;
        var effects = solution.IsOptimal ? Sensitivity.Of(solver, solution, restrictions) : [];
        var view = new SensitivityView(study.Model, effects);
        if (output.Format == Format.Csv)
            output.Render(view.RenderRows);
        else
            new SolutionView(study.Model).Write(output, answer with { Appendices = [.. answer.Appendices, view] });
        if (!solution.IsOptimal && (output.IsFile || output.Format == Format.Csv))
            invocation.Terminal.Note($"There is no optimum: {solution.Reason}.");
        return solution.IsOptimal ? ExitCode.Done : ExitCode.Negative;
    }
}
