using System.Buffers.Binary;
using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Windfall.Optimization;

/// <summary>Finds and loads the HiGHS library, and says what to do if it cannot.</summary>
internal static class HighsLibrary
{
    private static readonly (string System, string File, string Needs) Host =
        OperatingSystem.IsWindows() ? ("win", "highs.dll", "the Microsoft Visual C++ Redistributable for x64, version 14.44 or later")
        : OperatingSystem.IsMacOS() ? ("osx", "libhighs.1.dylib", "macOS 11 or later")
        : ("linux", "libhighs.so.1", "glibc and libstdc++");

    private static string Platform => $"{Host.System}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";

    /// <summary>Where a build and the packages put it.</summary>
    public static string Location => Path.Combine(AppContext.BaseDirectory, "runtimes", Platform, "native", Host.File);

    public static nint Load(Assembly assembly, DllImportSearchPath? search)
    {
        if (RuntimeFault() is { } fault)
            throw new DllNotFoundException(fault);

        // A program that is published for one platform has it beside itself, and a notebook in the package's own folder.
        if (!File.Exists(Location))
            return NativeLibrary.Load(Host.File, assembly, search);
        return IsCutShort() ? throw new BadImageFormatException("The file is cut short.", Location) : NativeLibrary.Load(Location);
    }

    /// <summary>Whether <see cref="Load"/>, or the first call after it, failed in this way for want of a sound library.</summary>
    public static bool IsLoadFault(Exception error) =>
        error is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException
            or IOException or UnauthorizedAccessException;

    public static SolverException Unavailable(Exception cause) => new(
        RuntimeFault() ?? (File.Exists(Location)
            ? $"The HiGHS solver {Location} cannot be loaded. It is damaged, or this machine lacks what it needs: {Host.Needs}."
            : $"The HiGHS solver is missing: there is no {Location}.")
        + $" Install Windfall again, or put the library of HiGHS 1.12 or later for {Platform} at that path.",
        cause)
    { IsUnavailable = true };

    /// <summary>What is wrong with Windows' C++ runtime, if anything. One before 14.40 loads, and then crashes on its first lock.</summary>
    private static string? RuntimeFault()
    {
        if (!OperatingSystem.IsWindows() || !File.Exists(Location))
            return null;
        var onPath = Environment.GetEnvironmentVariable("PATH")?.Split(';') ?? [];
        string[] folders = [Path.GetDirectoryName(Location)!, Environment.SystemDirectory, .. onPath];
        foreach (var name in (string[])["msvcp140.dll", "vcruntime140.dll", "vcruntime140_1.dll"])
        {
            var path = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
            var fault = path is null ? $"has no {name}"
                : name == "msvcp140.dll" && FileVersionInfo.GetVersionInfo(path) is { FileMajorPart: 14, FileMinorPart: < 40 and var minor }
                    ? $"has version 14.{minor} in {path}"
                : null;
            if (fault is not null)
            {
                return $"The HiGHS solver needs {Host.Needs}, and this machine {fault}. "
                    + "Install it from https://aka.ms/vs/17/release/vc_redist.x64.exe. Without the right to install, copy msvcp140.dll, "
                    + $"vcruntime140.dll and vcruntime140_1.dll of that version into {folders[0]}.";
            }
        }

        return null;
    }

    // Linux maps such a file unchecked, and kills the process when it reads past the end. An ELF file ends with its section headers.
    private static bool IsCutShort()
    {
        using var file = File.OpenRead(Location);
        Span<byte> header = stackalloc byte[48];
        file.ReadExactly(header);
        return header.StartsWith("\u007fELF\u0002"u8) && BinaryPrimitives.ReadInt64LittleEndian(header[40..]) > file.Length;
    }
}
