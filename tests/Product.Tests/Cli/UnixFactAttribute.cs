namespace ImperfectEpq.Tests;

/// <summary>A test that needs signals, a shell or symbolic links.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs a Unix system." : null;
}
