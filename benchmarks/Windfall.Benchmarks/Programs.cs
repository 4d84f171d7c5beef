using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Windfall.Benchmarks;

/// <summary>Builds the programs that are timed. Each is a command with its first arguments.</summary>
internal static class Programs
{
    /// <summary>The first release.</summary>
    public const string ReleaseCommit = "53a9473";

    /// <summary>As the SDK builds it from a clone, which is compiled as it runs.</summary>
    public static string[] FromClone { get; } = ["dotnet", Path.Combine(AppContext.BaseDirectory, "Windfall.Cli.dll")];

    /// <summary>That of the download for this platform, unless WINDFALL_COMMAND names another.</summary>
    public static string[] Download(string folder)
    {
        if (Environment.GetEnvironmentVariable("WINDFALL_COMMAND") is { Length: > 0 } program)
            return [program];
        var kind = OperatingSystem.IsLinux() ? "native" : "ready";
        Run("dotnet", "publish", "src/Windfall.Cli", "-r", RuntimeInformation.RuntimeIdentifier, $"-p:Download={kind}", "-o", folder);
        return [Path.Combine(folder, "Windfall.Cli")];
    }

    public static string[] Release(string folder)
    {
        Run("git", "clone", "--quiet", "--no-checkout", ".", folder);
        Run("git", "-C", folder, "checkout", "--quiet", ReleaseCommit);
        Run("dotnet", "build", Path.Combine(folder, "src", "Windfall.Cli"), "-c", "Release", "-p:RunAnalyzers=false");
        return ["dotnet", Path.Combine(folder, "artifacts", "bin", "Windfall.Cli", "release", "Windfall.Cli.dll")];
    }

    private static void Run(params string[] command)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true })!;
        var log = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{string.Join(' ', command)} failed. Run the benchmark from a full clone's root.\n{log}");
    }
}
