using System.CommandLine;
using Windfall.Cli.Display;
using Windfall.Cli.Templates;
using Windfall.Sweeps.Folders;
using Windfall.Tables;

namespace Windfall.Cli.Commands;

internal static class NewCommand
{
    private const string Lesson = """
        Examples:
          windfall new
          windfall new minimal first-try
          windfall new north-sea my-study

        DIR may exist already. Nothing in it is overwritten.
        """;

    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var name = new Argument<string?>("TEMPLATE") { Description = "Leave it out to list them.", Arity = ArgumentArity.ZeroOrOne };
        var path = new Argument<string?>("DIR") { Description = "The folder to write to.", Arity = ArgumentArity.ZeroOrOne };
        var quiet = StudyOptions.QuietOption();
        var command = new Command("new", "Write a commented example study, ready to run and to edit.") { name, path, quiet };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(name) is not { } wanted)
            {
                List(terminal);
                return;
            }

            var names = Array.ConvertAll(Template.All, t => t.Name);
            var template = Array.Find(Template.All, t => t.Name == wanted)
                ?? throw new InputException($"unknown template '{wanted}'.{Nearest.Hint(wanted, names)} 'windfall new' lists them.");
            var folder = parsed.GetValue(path);
            if (string.IsNullOrWhiteSpace(folder))
                throw new InputException($"name a folder to write to, as in 'windfall new {wanted} my-study'.");
            Write(folder, template.WriteForEditing, cancellation);
            if (!parsed.GetValue(quiet))
                terminal.Print(Farewell(template.Start.Command, Path.Combine(folder, template.Start.File)));
        });
        return command.WithHelp(Lesson);
    }

    private static void List(Terminal terminal)
    {
        var width = Template.All.Max(t => t.Name.Length);
        terminal.Print("Templates, for 'windfall new TEMPLATE DIR':");
        foreach (var template in Template.All)
            terminal.Print($"  {template.Name.PadRight(width)}  {template.Description}");
    }

    public static string Farewell(string command, string study) =>
        $"Wrote {study} with all that it needs. Run it with:\n  windfall {command} {Shell.Word(study)}";

    /// <summary>Adds files to a folder. They are written aside first, so that a clash or a stop leaves nothing behind.</summary>
    public static void Write(string folder, Action<string> write, CancellationToken cancellation)
    {
        using var folderLock = new FolderLock(folder);
        using var staging = folderLock.NewStaging();
        var draft = Directory.CreateDirectory(staging.New);
        write(draft.FullName);
        cancellation.ThrowIfCancellationRequested();
        var moves = Array.ConvertAll(draft.GetFileSystemInfos(), entry => (From: entry.FullName, To: Path.Combine(folder, entry.Name)));
        if (moves.Select(move => move.To).Order(StringComparer.Ordinal).FirstOrDefault(Path.Exists) is { } clash)
            throw new InputException(new Place(clash), "this exists, and Windfall does not overwrite it. Choose another folder.");
        foreach (var (from, to) in moves)
            Directory.Move(from, to);
    }
}
