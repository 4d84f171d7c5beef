using System.Text.Json.Nodes;
using Windfall.Tables;

namespace Windfall.Sweeps;

/// <summary>A file of any kind with all that it refers to, read and checked.</summary>
/// <param name="Guesses">Sentences on what the reader assumed, for <c>check</c> to list.</param>
/// <param name="Warnings">Sentences that every command shows.</param>
internal abstract record LoadedFile(string Path, InputFile[] Inputs, string[] Guesses, string[] Warnings)
{
    public abstract IReadOnlyList<INamedCase> NamedCases { get; }

    public About About { get; init; } = About.Nothing;
}

internal interface INamedCase
{
    string Name { get; }

    /// <summary>Every key of the case with its resolved value, defaults included, nested as in the file.</summary>
    JsonObject Settings { get; }

    /// <summary>Columns of the summary that tell it from other cases, such as a swept value. No result hangs on them.</summary>
    JsonObject Labels { get; }

    /// <summary>The path, as written, of a folder whose every file is an input of the case.</summary>
    string? InputFolder => null;
}
