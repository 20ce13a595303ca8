namespace ImperfectEpq.Tests.Compiler;

public sealed class DiagnosticTests
{
    public static TheoryData<int> Indices => [.. Enumerable.Range(0, BrokenModels.Texts.Length)];

    [Theory]
    [MemberData(nameof(Indices))]
    public void OneRunReportsEachMistakeOnceOnItsLine(int index)
    {
        var text = BrokenModels.Texts[index];
        var marked = text.Split('\n').Index().Where(line => line.Item.Contains('#')).Select(line => line.Index + 1);
        var errors = ModelText.TryBind(text, BrokenModels.Imports).Errors.Where(error => error.Location.File.Path != "b.epq").ToList();
        Assert.True(
            marked.SequenceEqual(errors.Select(error => error.Location.Line)),
            string.Join("\n", errors.Select(e => $"{e.Location.Line} {e.Kind.Id}"))
        );
    }
}
