namespace RadioTools.Tests;

/// <summary>Captures that release 0.1 misread. They are in ../shared, and skipped without it.</summary>
public class FieldCaptureTests
{
    [SkippableTheory]
    [InlineData("gateway-debug.log", "Sent Request,Received Confirmation,Received Response")]
    [InlineData("hexdump.log", "Unknown Request,Unknown Ack,Unknown Response,Unknown Received")]
    [InlineData("ser2net.log", "Sent Request,Received Ack,Received Response,Received Received")]
    [InlineData("portmon.log", "Sent Request,Received Ack,Received Response,Received Received")]
    public void Each_message_comes_once(string name, string expected)
    {
        var path = Repository.Path($"../shared/faults/inputs/{name}");
        Skip.IfNot(File.Exists(path), "../shared is absent.");
        var imported = Imported.Of(File.ReadAllBytes(path));
        Assert.Empty(imported.Errors);
        Assert.Equal(expected, string.Join(",", imported.Messages.Select(message => $"{message.Way} {message.Kind}")));
    }
}
