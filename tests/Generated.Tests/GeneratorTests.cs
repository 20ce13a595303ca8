using System.Globalization;
using ImperfectEpq.Roslyn;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace ImperfectEpq.Tests;

public sealed class GeneratorTests
{
    private const string Eoq = """
        model Eoq "The classic lot size"
        param D = 1200.5 "demand rate"
        param K = 80, h = 3
        assume D, K, h > 0
        decide Q in (0, inf) "lot size"
        minimize cost = K*D/Q + h*Q/2 + (if Q < 250 then 0.25*D else 0)
        output T = Q/D "cycle length"
        """;

    private static readonly AdditionalText Base = Build.File("/project/models/eoq.epq", Eoq);
    private static readonly AdditionalText Variant = Build.File(
        "/project/dear.epq",
        "import \"models/eoq.epq\"\nmodel Dear extends Eoq\nparam K = 200"
    );
    private static readonly AdditionalText Unrelated = Build.File("/project/other/eoq.epq", "model Mine extends Teng2013\nparam K = 400");

    [Fact]
    public Task TheCodeReadsWell() => Verify(Build.Run(Base).Sources()["Eoq.g.cs"]);

    [Fact]
    public Task ErrorsPointIntoTheModelFile() =>
        Verify(
            string.Join(
                '\n',
                Build
                    .Run(
                        Build.File(
                            "/project/broken.epq",
                            "import \"gone.epq\"\nmodel Broken\nparam alpha = 2\ndecide x in [0, 1]\ny = 2x\nminimize f = alhpa*x + y"
                        ),
                        Build.File("/project/twin.epq", "model EOQ\nminimize f = 1"),
                        Build.File("/project/binary.epq", null),
                        Base
                    )
                    .Result()
                    .Diagnostics.Select(diagnostic => diagnostic.ToString())
            )
        );

    [Theory]
    [InlineData("Sample.event")]
    [InlineData("")]
    public void TheCodeCompilesWithoutAWarningBesideTheUsersOwnTypes(string rootNamespace)
    {
        var faults = Build.File(
            "/project/text.epq",
            """
            model Text "*/ <b> & \" \\"
            param base = 2 "</summary> public int Injected; /// \\u000A"
            assume base > 0
            decide x in [0, 1]
            minimize f = exp(x) - base*x
            """
        );
        var own = CSharpSyntaxTree.ParseText("namespace Sample { class Maths; class Loops; class Vector; class Span<T>; class System; }");
        Build
            .Driver([Base, Variant, Unrelated, faults], rootNamespace)
            .RunGeneratorsAndUpdateCompilation(Build.Empty.AddSyntaxTrees(own), out var compilation, out var errors);
        Assert.Empty(errors.Concat(compilation.GetDiagnostics().Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)));
        Assert.Empty(compilation.GetSymbolsWithName("Injected"));
    }

    [Fact]
    public void EditingCSharpRegeneratesNothing()
    {
        var driver = Build
            .Run(Base, Variant, Unrelated)
            .RunGenerators(Build.Empty.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Edited;")));
        Assert.Equal([false, false, false], Regenerated(driver));
    }

    [Fact]
    public void EditingAModelRegeneratesOnlyWhatImportsIt()
    {
        var driver = Build.Run(Base, Variant, Unrelated);
        var afterBase = driver
            .ReplaceAdditionalText(Base, Build.File(Base.Path, Eoq.Replace("h = 3", "h = 4", StringComparison.Ordinal)))
            .RunGenerators(Build.Empty);
        var afterOther = driver
            .ReplaceAdditionalText(Unrelated, Build.File(Unrelated.Path, "model Mine extends Teng2013"))
            .RunGenerators(Build.Empty);
        Assert.Equal([true, true, false], Regenerated(afterBase));
        Assert.Equal([false, false, true], Regenerated(afterOther));
        Assert.Contains("h { get; set; } = 4.0;", afterBase.Sources()["Dear.g.cs"], StringComparison.Ordinal);
    }

    [Fact]
    public void DeletingAFileRemovesItsClass() =>
        Assert.DoesNotContain(
            "Mine.g.cs",
            Build.Run(Base, Unrelated).RemoveAdditionalTexts([Unrelated]).RunGenerators(Build.Empty).Sources().Keys
        );

    [Fact]
    public void APrivateModelHasNoClass() => Assert.Empty(Build.Run(Build.File("a.epq", "private " + Eoq)).Sources());

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    [InlineData("sv-SE")]
    public void TheBytesAreTheSameInEveryCulture(string culture)
    {
        var (expected, original) = (Build.Run(Base, Unrelated).Sources(), CultureInfo.CurrentCulture);
        try
        {
            CultureInfo.CurrentCulture = new(culture);
            Assert.Equal(expected, Build.Run(Unrelated, Base).Sources());
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Fact]
    public void AModelPastALimitStopsNeitherTheCompilerNorTheOthers()
    {
        var chain = string.Concat(Enumerable.Range(0, 20_000).Select(i => $"y{i} = exp(-y{i + 1})\n"));
        var nested = new string('(', 100_000) + "1" + new string(')', 100_000);
        var driver = Build.Run(
            Build.File("deep.epq", $"model Deep\ndecide y20000\nminimize y0\n{chain}"),
            Build.File("nested.epq", $"model Nested\nminimize f = {nested}"),
            Base
        );
        Assert.Equal(["deep.epq", "nested.epq"], driver.Result().Diagnostics.Select(diagnostic => diagnostic.Location.GetLineSpan().Path));
        Assert.Contains("Eoq.g.cs", driver.Sources().Keys);
    }

    [Fact]
    public void ALargeModelIsWrittenWhole()
    {
        var terms = string.Concat(Enumerable.Range(1, 1500).Select(i => $" + 1/(x + {i})"));
        var code = Build.Run(Build.File("wide.epq", $"model Wide\ndecide x in (0, 1]\nminimize f = x{terms}")).Sources()["Wide.g.cs"];
        Assert.InRange(code.Length, 1 << 20, int.MaxValue);
        Assert.Empty(CSharpSyntaxTree.ParseText(code).GetDiagnostics());
    }

    [Fact]
    public void GenerationHonoursCancellation()
    {
        var file = InputFile.Of("a.epq", Eoq);
        Assert.Throws<OperationCanceledException>(() => Generation.Run(GenerationInput.Of(file, [file]), "", new(canceled: true)));
    }

    /// <summary>Setting UPDATE_GENERATED rewrites the committed files.</summary>
    [Fact]
    public void TheCommittedOutputIsFresh()
    {
        var models = Directory
            .GetFiles(Repository.PathOf("models"), "*.epq", SearchOption.AllDirectories)
            .Select(path => Build.File(path, File.ReadAllText(path)));
        var (fresh, folder) = (
            Build.Driver(models, "ImperfectEpq.Models").RunGenerators(Build.Empty).Sources(),
            Repository.PathOf("generated")
        );
        if (Environment.GetEnvironmentVariable("UPDATE_GENERATED") is not null)
        {
            Array.ForEach(Directory.GetFiles(folder, "*.g.cs"), File.Delete);
            fresh.ToList().ForEach(source => File.WriteAllText(Path.Combine(folder, source.Key), source.Value));
        }

        Assert.Equal(fresh.Keys.Order(), Directory.GetFiles(folder, "*.g.cs").Select(Path.GetFileName).Order());
        Assert.All(
            fresh,
            source =>
                Assert.True(
                    source.Value == File.ReadAllText(Path.Combine(folder, source.Key)),
                    $"generated/{source.Key} is stale. Run the tests with UPDATE_GENERATED=1."
                )
        );
    }

    private static IEnumerable<bool> Regenerated(GeneratorDriver driver) =>
        driver
            .Result()
            .TrackedSteps[EpqGenerator.GenerateStep]
            .Select(step => step.Outputs.Single().Reason != IncrementalStepRunReason.Cached);
}
