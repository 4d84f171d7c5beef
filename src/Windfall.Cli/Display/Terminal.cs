using System.Text;
using Spectre.Console;
using Windfall.Sweeps.Folders;

namespace Windfall.Cli.Display;

/// <summary>Standard output and error. Text that may hold a user's names goes through here, so that none acts as a control code.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    // Wide enough that a table in a file or a pipe does not wrap.
    private const int PlainWidth = 200;

    /// <summary>The width of the terminal behind <see cref="Out"/>; null if there is none.</summary>
    public int? OutWidth { get; init; }

    /// <summary>The same for <see cref="Error"/>.</summary>
    public int? ErrorWidth { get; init; }

    /// <summary>Once this is cancelled, <see cref="Tell"/> says nothing, as another has had the last word.</summary>
    public CancellationToken Silenced { get; init; }

    /// <summary>Takes the place of the text on <see cref="Error"/>; null unless another program drives this one.</summary>
    public Messages? Messages { get; private init; }

    public static Terminal OfProcess()
    {
        var dumb = Environment.GetEnvironmentVariable("TERM") == "dumb";
        int? Width(bool redirected) => redirected || dumb ? null : Console.WindowWidth is > 0 and var width ? width : 80;

        // A Windows console shows any name if it is written as UTF-16, and that leaves its code page alone.
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
            BestEffort.Run(() => Console.OutputEncoding = Encoding.Unicode);
        var error = Console.IsErrorRedirected ? Utf8(Console.OpenStandardError) : Console.Error;
        return new(Console.IsOutputRedirected ? Utf8(Console.OpenStandardOutput) : Console.Out, new ForgivingWriter(error))
        {
            OutWidth = Width(Console.IsOutputRedirected),
            ErrorWidth = Width(Console.IsErrorRedirected),
        };
    }

    /// <summary>A name on one line, with its control characters spelt out.</summary>
    public static string Name(string text) => Clean(text).Replace("\n", "\\n", StringComparison.Ordinal);

    public Terminal Driven() => this with { Messages = new Messages(Error), ErrorWidth = null };

    public void Print(string text) => Out.WriteLine(Clean(text));

    public void Tell(string text) => Say("", text, messages => messages.Note(text));

    /// <param name="input">The fault, if it is one of the user's input.</param>
    public void Fail(string text, InputException? input) => Say("error: ", text, messages => messages.Error(text, input));

    /// <summary>Leaves the line of a progress bar that will never be finished, and shows the cursor that it hid.</summary>
    public void BreakOffProgress()
    {
        if (ErrorWidth is not null)
            BestEffort.Run(() => Error.WriteLine("\e[?25h"));
    }

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
            Say("warning: ", warning, messages => messages.Warning(warning));
    }

    // Spectre takes a while to load, so only these two touch it.
    public IAnsiConsole RichOut() => Rich(Out, OutWidth);

    public IAnsiConsole RichError() => Rich(Error, ErrorWidth);

    private void Say(string prefix, string text, Action<Messages> send)
    {
        if (Silenced.IsCancellationRequested)
            return;
        if (Messages is null)
            BestEffort.Run(() => Error.WriteLine(prefix + Clean(text)));
        else
            send(Messages);
    }

    /// <summary>A file or a pipe gets UTF-8 like every other file of Windfall's, whatever the code page or the locale.</summary>
    private static TextWriter Utf8(Func<Stream> open)
    {
        var stream = Stream.Null;
        BestEffort.Run(() => stream = open());
        return TextWriter.Synchronized(new StreamWriter(stream, new UTF8Encoding(false)) { AutoFlush = true });
    }

    private static IAnsiConsole Rich(TextWriter writer, int? width)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = width is null ? AnsiSupport.No : AnsiSupport.Yes,
            Interactive = width is null ? InteractionSupport.No : InteractionSupport.Yes,
            ColorSystem = width is null || Environment.GetEnvironmentVariable("NO_COLOR") is { Length: > 0 }
                ? ColorSystemSupport.NoColors
                : ColorSystemSupport.Standard,

            // The enrichers turn colours back on under CI services.
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = width ?? PlainWidth;
        return console;
    }

    public static string Clean(string text)
    {
        var clean = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            // The two ranges reverse the direction of the text after them.
            if ((char.IsControl(c) && c != '\n') || c is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069'))
                clean.Append($"\\u{(int)c:x4}".AsSpan());
            else
                clean.Append(c);
        }

        return clean.ToString();
    }
}
