using System.Management.Automation.Language;

namespace RadioTools.Cmdlets;

/// <summary>Tab inside a hashtable that is an argument of one of these cmdlets.</summary>
internal static class HashtableCompletion
{
    private const string StandIn = "@{}";

    public static bool MayHoldTable(string script) => script.Contains("@{");

    /// <returns>Null anywhere else.</returns>
    public static CommandCompletion? Complete(string script, int cursor, SessionState session)
    {
        if (!MayHoldTable(script) || HashtablePlace.Find(script, cursor) is not { } place)
        {
            return null;
        }

        // PowerShell completes a variable, also as a key or inside quotes.
        if (place.Word is VariableToken or StringExpandableToken { NestedTokens.Count: > 0 })
        {
            return null;
        }

        // With an empty hashtable in its place, the command parses and binds.
        var whole = Parser.ParseInput(script[..place.Start] + StandIn + script[place.End..], out _, out _);
        bool IsStandIn(Ast ast) => ast is HashtableAst && ast.Extent.StartOffset == place.Start;
        var table = whole.Find(IsStandIn, searchNestedScriptBlocks: true);
        var argument = table is null ? null : Wrapped(table);
        var parent = argument?.Parent is CommandParameterAst joined ? joined.Parent : argument?.Parent;
        if (parent is not CommandAst command || CmdletOf(command, session) is not { } cmdlet)
        {
            return null;
        }

        var bound = StaticParameterBinder.BindCommand(command, resolve: true).BoundParameters;
        if (CompleterOf(cmdlet, bound, argument!) is not { } completer)
        {
            return null;
        }

        var word = place.Word?.Extent;
        var start = word?.StartOffset ?? cursor;
        var line = new TypedLine(command, ValuesOf(bound, session), script[start..cursor]);
        var results = NameCompleter.OrNone(() => completer.CompleteInside(line, place));

        // A value may also be a command, which PowerShell completes.
        var mayBeExpression =
            place.Key is not null
            && place.Word is not (null or StringExpandableToken or StringLiteralToken { Kind: not TokenKind.Generic });
        return results.Count == 0 && mayBeExpression ? null : new([.. results], -1, start, word?.Text.Length ?? 0);
    }

    /// <summary>The hashtable with its cast and parentheses, as in ([ordered] @{ }).</summary>
    private static Ast Wrapped(Ast table) =>
        table.Parent is ConvertExpressionAst or CommandExpressionAst or PipelineAst or ParenExpressionAst
            ? Wrapped(table.Parent)
            : table;

    private static CmdletInfo? CmdletOf(CommandAst command, SessionState session)
    {
        var name = command.GetCommandName();
        var found = name is null
            ? null
            : session.InvokeCommand.GetCommand(name, CommandTypes.Alias | CommandTypes.Cmdlet);
        var cmdlet = ((found as AliasInfo)?.ResolvedCommand ?? found) as CmdletInfo;
        return typeof(RadioCmdlet).IsAssignableFrom(cmdlet?.ImplementingType) ? cmdlet : null;
    }

    private static TableCompleter? CompleterOf(
        CmdletInfo cmdlet,
        Dictionary<string, ParameterBindingResult> bound,
        Ast table
    )
    {
        var name = bound.FirstOrDefault(pair => pair.Value.Value == table).Key;
        if (name is null || !cmdlet.Parameters.TryGetValue(name, out var parameter))
        {
            return null;
        }

        var type = parameter.Attributes.OfType<ArgumentCompleterAttribute>().FirstOrDefault()?.Type;
        return type is null ? null : Activator.CreateInstance(type) as TableCompleter;
    }

    /// <summary>Constants and variables. Nothing is run, so any other value stays unknown.</summary>
    private static Hashtable ValuesOf(Dictionary<string, ParameterBindingResult> bound, SessionState session)
    {
        var values = new Hashtable(StringComparer.OrdinalIgnoreCase);
        foreach (var pair in bound)
        {
            values[pair.Key] = pair.Value.Value switch
            {
                VariableExpressionAst variable => session.PSVariable.GetValue(variable.VariablePath.UserPath),
                ConstantExpressionAst { Value: not string } number => number.Extent.Text,
                _ => pair.Value.ConstantValue,
            };
        }

        return values;
    }
}
