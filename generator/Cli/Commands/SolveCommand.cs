using System.CommandLine;
using ImperfectEpq.Analysis;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Cli;

internal sealed class SolveCommand : ToolCommand
{
    private readonly Option<bool> _explain = new("--explain")
    {
        Description = "Shows the candidates, the shadow prices and the second-order test.",
    };
    private readonly StudyOptions _study;
    private readonly CertifyOption _certify;
    private readonly DataOptions _data;
    private readonly ColumnOptions _columns;
    private readonly OutputOptions _output;

    public SolveCommand()
        : base(
            "solve",
            "Finds the best decisions of a model, or of each row of a table.",
            "epq solve Teng2013 --set x=60000 --set R=1200",
            "epq solve Ouyang2013 --when inspect --explain",
            "epq solve TaiPartial --certify",
            "epq solve mine.epq --data items.csv -o results.csv"
        )
    {
        _study = new StudyOptions(this).WithRestrictions();
        Add(_explain);
        _certify = new(this);
        (_data, _columns, _output) = (new(this), new(this), new(this, OutputOptions.AllFormats));
    }

    public override ExitCode Run(Invocation invocation)
    {
        var output = _output.Read(invocation);
        var columns = _columns.Read(output);
        var study = _study.Read(invocation, columns.Select(column => column.Name));
        var data = _data.Read(invocation, study);
        var isTable = output.Format != Format.Json && (data is not null || columns.Count > 0 || output.Format == Format.Csv);
        if (isTable && invocation.Get(_explain))
            throw new BadInputException("An explanation does not fit in a row of a table. Leave out --explain, or give --format json.");

        var method = Method(invocation, study);
        var table = new SolutionTable(study.Model, data?.Headers ?? [], columns, _certify.IsOn(invocation));
        if (data is not null)
            return new Batch(study, data, method).Write(output, table);

        var solver = study.NewSolver();
        var answer = method(solver, study.Parameters, solver.Options(study.RestrictionsAt(study.ValidParameters(solver))));
        if (isTable)
            output.Render(page => table.Render(page, [new(0, [], answer)]));
        else
            new SolutionView(study.Model).Write(output, answer);
        if (!answer.Solution.IsOptimal && (output.IsFile || columns.Count > 0))
            invocation.Terminal.Note($"There is no optimum: {answer.Solution.Reason}.");
        if (answer.Solution.Report.StoppedAtLimit)
            invocation.Terminal.Note("The search of whole values reached its limit, so these are only the best that it found.");
        return answer.Solution.IsOptimal ? ExitCode.Done : ExitCode.Negative;
    }

    /// <summary>How one set of parameters is solved. An option that adds to the answer, or improves on it, does so here.</summary>
    private SolveMethod Method(Invocation invocation, Study study)
    {
        var solve = _certify.Read(invocation);
        return !invocation.Get(_explain)
            ? solve
            : (solver, parameters, options) =>
            {
                var candidates = new CandidateLog(study.Model);
                var answer = solve(solver, parameters, options with { Observer = candidates.Add });
                return answer with { Appendices = [new Explanation(study.Compiled, answer.Solution, candidates), .. answer.Appendices] };
            };
    }
}

/// <summary>Solves for parameters that are not refused. It is called on several threads, each with its own solver.</summary>
internal delegate Answer SolveMethod(ModelSolver solver, double[] parameters, SolveOptions options);
