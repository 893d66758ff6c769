namespace RadioTools.Tests;

public class UucpLockTests
{
    [Theory]
    [InlineData("/dev/ttyUSB77", "LCK..ttyUSB77")]
    [InlineData("/dev/pts/7777", "LCK..7777")]
    [InlineData("/dev/pts/7777", "LCK..pts_7777")]
    public void A_lock_file_holds_its_port_while_its_process_lives(string port, string file)
    {
        using var folder = new Scratch();
        string? Holder() => UucpLocks.FindHolder(port, [Path.GetDirectoryName(folder[file])!]);
        Assert.Null(Holder());

        File.WriteAllText(folder[file], $"{Environment.ProcessId, 10}\n");
        Assert.StartsWith($"process {Environment.ProcessId} (", Holder());

        File.WriteAllBytes(folder[file], BitConverter.GetBytes(Environment.ProcessId));
        Assert.StartsWith($"process {Environment.ProcessId} (", Holder());

        File.WriteAllText(folder[file], $"{int.MaxValue - 3, 10} minicom root\n");
        Assert.Null(Holder());

        File.WriteAllText(folder[file], "");
        Assert.Contains(folder[file], Holder());
    }
}
