using System.Reflection;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tests;

public sealed class ArchitectureTests
{
    private static readonly List<DiagnosticKind> Catalogue =
    [
        .. typeof(DiagnosticKind)
            .Assembly.GetTypes()
            .SelectMany(type => type.GetProperties(BindingFlags.Public | BindingFlags.Static))
            .Where(property => property.PropertyType == typeof(DiagnosticKind))
            .Select(property => (DiagnosticKind)property.GetValue(null)!),
    ];

    [Theory]
    [InlineData("Algebra", "")]
    [InlineData("Runtime", "")]
    [InlineData("Language", "Algebra")]
    [InlineData("Compiler", "Algebra Language")]
    [InlineData("Roslyn", "Algebra Language Compiler")]
    [InlineData("Models", "Runtime")]
    [InlineData("Numerics", "Algebra Runtime")]
    [InlineData("Analysis", "Algebra Language Compiler Runtime Numerics")]
    [InlineData("Tables", "Algebra Language")]
    [InlineData("Checking", "Algebra Language Compiler Runtime Numerics Analysis Tables")]
    [InlineData("Reporting", "Algebra Language Compiler Runtime Numerics Analysis Checking")]
    [InlineData("Toolchain", "Algebra Language Compiler Runtime Models Numerics Analysis Tables Checking Reporting")]
    public void DataFlowsOneWay(string project, string allowed)
    {
        var used = Load(project)
            .GetReferencedAssemblies()
            .Select(name => name.Name!)
            .Where(name => name == "epq" || name.StartsWith("ImperfectEpq.", StringComparison.Ordinal));
        Assert.Empty(used.Except(allowed.Split(' ').Select(name => "ImperfectEpq." + name)));
    }

    [Theory]
    [InlineData("Algebra")]
    [InlineData("Language")]
    [InlineData("Compiler")]
    [InlineData("Roslyn")]
    [InlineData("Numerics")]
    [InlineData("Analysis")]
    [InlineData("Tables")]
    [InlineData("Checking")]
    [InlineData("Reporting")]
    public void TheInnerProjectsHaveNothingPublic(string project) => Assert.Empty(Load(project).GetExportedTypes());

    [Fact]
    public void EveryErrorHasItsOwnIdAndItsRowInTheManual()
    {
        var rows = File.ReadLines(Repository.PathOf("docs/diagnostics.md"))
            .Where(line => line.StartsWith("| EPQ", StringComparison.Ordinal))
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries));
        Assert.Distinct(Catalogue.Select(kind => kind.Id));
        Assert.Equal(Catalogue.Select(kind => (kind.Id, kind.Title)).Order(), rows.Select(cells => (cells[1], cells[2])));
    }

    private static Assembly Load(string project) => Assembly.Load("ImperfectEpq." + project);
}
