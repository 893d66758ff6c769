namespace RadioTools.Cmdlets;

/// <summary>
/// Tells the operator what each port is doing, and a verdict in letters that show from across the room.
/// </summary>
/// <remarks>It writes as Write-Host does, so 6&gt;$null silences it and a transcript keeps it.</remarks>
internal sealed class BenchDisplay(Cmdlet cmdlet)
{
    private const int Width = 64;
    private const int Margin = 9;

    // csharpier-ignore
    private static readonly string[] Pass =
    [
        "########      ######      ########    ########",
        "##      ##  ##      ##  ##          ##        ",
        "########    ##########    ######      ######  ",
        "##          ##      ##          ##          ##",
        "##          ##      ##  ########    ########  ",
    ];

    // csharpier-ignore
    private static readonly string[] Fail =
    [
        "##########    ######      ######    ##        ",
        "##          ##      ##      ##      ##        ",
        "########    ##########      ##      ##        ",
        "##          ##      ##      ##      ##        ",
        "##          ##      ##    ######    ##########",
    ];

    private int _passed;
    private int _failed;

    public void Waiting(string port, string why) => Write($"{port}: Ready for the next unit ({why}).");

    public void Working(string port, string unit) => Write($"{port}: Working on {unit}. Leave it on.");

    public void Verdict(RadioBenchResult result, int unusedRows)
    {
        _passed += result.Passed ? 1 : 0;
        _failed += result.Passed ? 0 : 1;
        var letters = (result.Passed ? Pass : Fail).Select(line => new string(' ', Margin) + line.Replace('#', '█'));
        string?[] unit = [result.Port, result.Name, result.Identity];
        foreach (var line in (string[])["", .. letters, ""])
        {
            Write(line.PadRight(Width), result.Passed ? ConsoleColor.DarkGreen : ConsoleColor.DarkRed);
        }

        var word = result.Passed ? "PASS" : "FAIL";
        Write($"{word}  {string.Join("  ", unit.OfType<string>())}  {result.Message}".TrimEnd());
        Write($"{_passed} passed, {_failed} failed, {unusedRows} row(s) left.");
    }

    private void Write(string text, ConsoleColor? background = null)
    {
        var message = new HostInformationMessage
        {
            Message = Printable.Escape(text),
            NoNewLine = false,
            ForegroundColor = background is null ? null : ConsoleColor.White,
            BackgroundColor = background,
        };
        cmdlet.WriteInformation(message, ["PSHOST"]);
    }
}
