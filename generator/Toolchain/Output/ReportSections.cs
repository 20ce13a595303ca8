namespace ImperfectEpq;

/// <summary>The sections of a report. Each is a <c>section</c> element whose id is its name in lower case.</summary>
[Flags]
public enum ReportSections
{
    /// <summary>Only the title.</summary>
    None = 0,

    /// <summary>The optimum, with the model's plots and charts of the objective.</summary>
    Optimum = 1,

    /// <summary>The verdicts of the file's checks.</summary>
    Audit = 2,

    /// <summary>The elasticities, with their charts.</summary>
    Sensitivity = 4,

    /// <summary>The model as it is stated.</summary>
    Model = 8,

    /// <summary>The objective and its derivatives, worked out.</summary>
    Derivation = 16,

    /// <summary>The whole report.</summary>
    All = Optimum | Audit | Sensitivity | Model | Derivation,
}
