using ImperfectEpq.Checking;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tests.Checking;

/// <summary>The outcome of checking a section on a lot-size model whose optimum is known: q = sqrt(2*K*D/h), which is 200.</summary>
internal sealed record AuditRun(IReadOnlyList<SectionResult> Sections, IReadOnlyList<Diagnostic> Errors)
{
    private const string Model = """
        model Lot
        param K = 100, D = 1000, h = 5, room = 5000
        assume K, D, h > 0
        decide q in (0, inf)
        decide m integer in [1, 9]
        random p ~ Uniform(0, 0.1)
        minimize cost = K*D/q + h*q/2 + (m - 3)^2
        require fits: q <= room
        output T = q/D
        output large = q > 250
        baseline cost100: q = 100
        output saving = 100*(1 - cost/cost100)
        defects = p*q
        check Lot "Lots"

        """;

    public SectionResult Section
    {
        get
        {
            Assert.Empty(Errors);
            return Assert.Single(Sections);
        }
    }

    public IEnumerable<NumberResult> Numbers => Section.Results.Select(result => result.Number).OfType<NumberResult>();

    /// <summary>Checks some statements, which may read the table as "t.csv".</summary>
    public static AuditRun Of(string statements, string table = "")
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            File.WriteAllText(Path.Combine(folder.FullName, "t.csv"), table);
            return Of([new SourceFile(Path.Combine(folder.FullName, "lot.epq"), Model + statements)]);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static AuditRun Of(IEnumerable<SourceFile> files, bool repairsErrata = true)
    {
        var diagnostics = new DiagnosticBag();
        var workspace = new Workspace(_ => null, diagnostics);
        return new(Audit.Run(workspace, [.. files.Select(workspace.Load)], diagnostics, repairsErrata), diagnostics.InOrder());
    }
}
