using System.ComponentModel;
using System.Management.Automation.Language;

namespace RadioTools.Cmdlets;

/// <summary>
/// PowerShell asks no completer inside a hashtable. So while the module is loaded, a lookup of TabExpansion2 finds a
/// script that completes there for these cmdlets, and hands every other line to the function itself. Replacing the
/// function would slow the import, and would not outlast another module that replaces it.
/// The members are public for that script alone.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TabHook : IModuleAssemblyCleanup
{
    private const string Function = "TabExpansion2";

    // It has no parameters and sets no variable. PowerShell completes in the scope that called the function,
    // which is this one, so a parameter $options would hide the user's own. And the function may name them otherwise.
    private const string Script = """
        if ([RadioTools.Cmdlets.TabHook]::TryComplete($args, $ExecutionContext.SessionState)) {
            return [RadioTools.Cmdlets.TabHook]::Completion
        }
        & ([RadioTools.Cmdlets.TabHook]::Found) @args
        """;

    // A command runs on the thread that looked it up.
    [ThreadStatic]
    private static CommandInfo? _found;

    [ThreadStatic]
    private static CommandCompletion? _completion;

    public static CommandInfo? Found => _found;

    /// <summary>What <see cref="TryComplete"/> has found.</summary>
    public static CommandCompletion? Completion => _completion;

    /// <param name="arguments">Those of TabExpansion2, by position or by name.</param>
    public static bool TryComplete(object?[] arguments, SessionState session)
    {
        var (script, cursor) = LineOf(Array.ConvertAll(arguments, Input.Base));
        var isInLine = cursor >= 0 && cursor <= script.Length;
        _completion = isInLine ? HashtableCompletion.Complete(script, cursor, session) : null;
        return _completion is not null;
    }

    public void OnRemove(PSModuleInfo psModuleInfo) =>
        new SessionState().InvokeCommand.PostCommandLookupAction -= Redirect;

    internal static void Install()
    {
        // A forced import comes here again.
        var commands = new SessionState().InvokeCommand;
        commands.PostCommandLookupAction -= Redirect;
        commands.PostCommandLookupAction += Redirect;
    }

    /// <summary>A console gives a text and a column, and an editor a position in a parsed script.</summary>
    private static (string Script, int Cursor) LineOf(object?[] arguments)
    {
        if (arguments.OfType<IScriptPosition>().FirstOrDefault() is { } position)
        {
            return (position.GetFullScript(), position.Offset);
        }

        // The names of parameters are among the texts too.
        var script = arguments.OfType<string>().FirstOrDefault(HashtableCompletion.MayHoldTable) ?? "";
        return (script, arguments.OfType<int>().DefaultIfEmpty(script.Length).First());
    }

    private static void Redirect(object? sender, CommandLookupEventArgs lookup)
    {
        if (Function.Equals(lookup.CommandName, StringComparison.OrdinalIgnoreCase) && CanRunScript())
        {
            _found = lookup.Command;
            lookup.CommandScriptBlock = ScriptBlock.Create(Script);
        }
    }

    /// <summary>A restricted language could not, and would be left with no Tab at all.</summary>
    private static bool CanRunScript() => new SessionState().LanguageMode == PSLanguageMode.FullLanguage;
}
