using System.ComponentModel;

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

    // It sets no variable of its own, since Tab would offer that as one of the user's.
    private const string Script = """
        [CmdletBinding(DefaultParameterSetName = 'Text')]
        param(
            [Parameter(ParameterSetName = 'Text', Position = 0)] [string] $inputScript,
            [Parameter(ParameterSetName = 'Text', Position = 1)] [int] $cursorColumn = $inputScript.Length,
            [Parameter(ParameterSetName = 'Ast', Position = 0)] [Management.Automation.Language.Ast] $ast,
            [Parameter(ParameterSetName = 'Ast', Position = 1)] [Management.Automation.Language.Token[]] $tokens,
            [Parameter(ParameterSetName = 'Ast', Position = 2)]
            [Management.Automation.Language.IScriptPosition] $positionOfCursor,
            [Parameter(ParameterSetName = 'Text', Position = 2)]
            [Parameter(ParameterSetName = 'Ast', Position = 3)] [hashtable] $options
        )
        if ($ast) { $inputScript, $cursorColumn = $positionOfCursor.GetFullScript(), $positionOfCursor.Offset }
        switch ([RadioTools.Cmdlets.TabHook]::Complete($inputScript, $cursorColumn, $PSCmdlet.SessionState)) {
            { $_ } { return $_ }
        }
        & ([RadioTools.Cmdlets.TabHook]::Found) @PSBoundParameters
        """;

    // A command runs on the thread that looked it up.
    [ThreadStatic]
    private static CommandInfo? _found;

    public static CommandInfo? Found => _found;

    /// <inheritdoc cref="HashtableCompletion.Complete"/>
    public static CommandCompletion? Complete(string script, int cursor, SessionState session) =>
        HashtableCompletion.Complete(script, cursor, session);

    public void OnRemove(PSModuleInfo psModuleInfo) =>
        new SessionState().InvokeCommand.PostCommandLookupAction -= Redirect;

    internal static void Install()
    {
        // A forced import comes here again.
        var commands = new SessionState().InvokeCommand;
        commands.PostCommandLookupAction -= Redirect;
        commands.PostCommandLookupAction += Redirect;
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
