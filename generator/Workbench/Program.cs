using System.Runtime.Versioning;

[assembly: SupportedOSPlatform("browser")]

// The page calls what is in Exports, so there is nothing to do at the start.
return 0;
