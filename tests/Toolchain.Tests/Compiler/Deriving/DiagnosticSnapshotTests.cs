using ImperfectEpq.Language;

namespace ImperfectEpq.Tests.Compiler;

public sealed class DiagnosticSnapshotTests
{
    [Fact]
    public Task EveryErrorOfTheBinderReadsWell()
    {
        var errors = BrokenModels.Texts.SelectMany(text => ModelText.TryBind(text, BrokenModels.Imports).Errors).ToList();
        var kinds = typeof(ModelErrors).GetProperties().Select(property => (DiagnosticKind)property.GetValue(null)!);
        DiagnosticKind[] ofTheGenerator = [ModelErrors.InternalFault, ModelErrors.ClassTaken, ModelErrors.Unreadable];
        Assert.Empty(kinds.Except(ofTheGenerator).Except(errors.Select(error => error.Kind)));
        return Verify(string.Join("\n", errors));
    }
}
