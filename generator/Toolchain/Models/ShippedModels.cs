using System.Collections.Concurrent;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Toolchain;

/// <summary>The formulas of the shipped models.</summary>
internal static class ShippedModels
{
    // There are only a few, so each is kept once it is asked for. A load that is cancelled leaves nothing.
    private static readonly ConcurrentDictionary<string, LoadedModel> Kept = [];
    private static readonly ConcurrentDictionary<string, LoadedIndexedModel> KeptWithSets = [];

    public static LoadedModel Loaded(string name) => Kept.GetOrAdd(name, Load);

    public static LoadedIndexedModel Indexed(string name) =>
        KeptWithSets.GetOrAdd(name, _ => new IndexedSetup(Study.Of(ChosenModel.Load(name, null)), null).Engine);

    /// <summary>All but the private ones.</summary>
    public static List<Declarations> Declared()
    {
        var workspace = new Workspace(_ => null, new());
        return [.. ShippedFiles.ModelNames.Select(workspace.Shipped).OfType<Declarations>().Where(model => !model.Syntax.IsPrivate)];
    }

    private static LoadedModel Load(string name) =>
        ((InterpretedInstance)ModelFile.Load(ShippedFiles.PathOfModel(name)!, Interruption.Token).Model(name, Interruption.Token)).Loaded;
}
