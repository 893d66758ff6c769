using System.Runtime.InteropServices;

namespace RadioTools.Loader;

/// <summary>The module's builds: two portable ones, and any that were compiled ahead for a runtime.</summary>
internal static class Builds
{
    private const int NetFramework = 4;

    /// <returns>The path of the cmdlets' assembly that fits this process.</returns>
    public static string Find()
    {
        var major = Environment.Version.Major;
        var compiled = CmdletsIn($"compiled-net{major}-{SystemName()}-{ProcessorName()}");
        var portable = CmdletsIn(major == NetFramework ? "net472" : "net8.0");
        return File.Exists(compiled) ? compiled : portable;
    }

    private static string CmdletsIn(string build)
    {
        var root = Path.GetDirectoryName(typeof(Builds).Assembly.Location)!;
        return Path.Combine(root, build, "RadioTools.Cmdlets.dll");
    }

    private static string SystemName()
    {
        if (RuntimeInformation.IsOSPlatform(OSPlatform.Linux))
        {
            return "linux";
        }

        if (RuntimeInformation.IsOSPlatform(OSPlatform.Windows))
        {
            return "win";
        }

        return RuntimeInformation.IsOSPlatform(OSPlatform.OSX) ? "osx" : "other";
    }

    private static string ProcessorName() => RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
}
