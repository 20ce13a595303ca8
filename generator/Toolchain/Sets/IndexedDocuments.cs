using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;

namespace ImperfectEpq.Toolchain;

/// <summary>The documents of a model with sets.</summary>
internal static class IndexedDocuments
{
    /// <summary>The study's model for any members. Its tables are read only if a setting may need them.</summary>
    public static IndexedModel Compiled(Study study)
    {
        if (study.When.Count + study.Set.Count > 0)
            return new IndexedSetup(study, null).Engine.Model;
        var errors = study.Source.Errors();
        var model = (study.IndexedStart?.Runner as IndexedEngine)?.Model ?? IndexedModel.Compile(study.Source.Declarations, errors);
        ModelException.ThrowIfAny(errors);
        return model!;
    }
}
