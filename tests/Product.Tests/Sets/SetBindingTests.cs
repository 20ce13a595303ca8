using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tests;

public sealed class SetBindingTests
{
    [Fact]
    public void TheBinderOfSingleModelsRefusesASetAtItsPlace()
    {
        var errors = new DiagnosticBag();
        var model = new Workspace(_ => null, errors).Shipped("JointReplenishment")!;

        Assert.Null(ModelBinder.Bind(model, errors));
        Assert.Equal(("EPQ048", "Item"), errors.InOrder().Select(error => (error.Kind.Id, error.Location.Text)).Single());
    }
}
