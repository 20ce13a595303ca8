using System.Diagnostics.CodeAnalysis;

namespace ImperfectEpq.Reporting;

/// <summary>Something whose public properties a template reads. The attribute keeps them in a trimmed or native program.</summary>
[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)]
internal interface IPagePart;
