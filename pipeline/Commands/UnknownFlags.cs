using System.CommandLine;
using System.CommandLine.Parsing;

namespace ScenarioPrism.Pipeline;

/// <summary>Names a mistyped flag or command. The parser would take it for an argument, and then blame the word after it.</summary>
internal static class UnknownFlags
{
    public static void Refuse(string[] args, ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (parsed.Action is { Terminating: true, ClearsParseErrors: true })
        {
            return;
        }

        if (command is RootCommand && args is [[not '-', ..] word, ..] && parsed.Errors.Count > 0)
        {
            throw new InputException(
                default,
                $"'{word}' is not a command",
                $"{Names.OneOf(word, command.Subcommands.Select(known => known.Name))}; see '{Cli.Name} --help'");
        }

        // After '--' every word is an argument, and so is the name of a file that exists.
        string? flag =
            parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens).Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens).Intersect(args.TakeWhile(arg => arg != "--"))
            .FirstOrDefault(text => text is ['-', '-', >= 'A', ..] && !Path.Exists(text))?.Split('=')[0];
        if (flag is null)
        {
            return;
        }

        string[] flags = [.. command.Options.Select(option => option.Name)];
        string? near = Names.Nearest(flag[2..], flags.Select(known => known[2..])) is string name ? $"--{name}" : Array.Find(
            flags, known => flag.StartsWith(known, StringComparison.Ordinal) || known.StartsWith(flag, StringComparison.Ordinal));
        string help = command is RootCommand ? Cli.Name : $"{Cli.Name} {command.Name}";
        throw new InputException(
            default, $"'{flag}' is not a flag of '{help}'", $"{(near is null ? "see" : $"did you mean '{near}'? See")} '{help} --help'");
    }
}
