using System.ComponentModel;
using RadioTools.Cmdlets;

namespace RadioTools;

/// <summary>What the views call to show a value that may hold a device's own text.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ViewText
{
    public static string Of(object? value) => Printable.Escape(Values.Format(Input.Unwrap(value)));

    /// <summary>Each item of a list on a line of its own.</summary>
    public static string Lines(object? items) => string.Join("\n", Values.ToList(Input.Unwrap(items)).Select(Of));

    /// <summary>A HWPID or its version. A view's own format would show "0x" for one that was not read.</summary>
    public static string Product(object? number) =>
        Values.AsInteger(Input.Unwrap(number)) is { } value ? DeviceProduct.Spell((int)value)! : "";

    /// <summary>The notes of a result's row, each on a line of its own.</summary>
    public static string Notes(object result) =>
        string.Join("\n", (PipedInput.Read(result).Notes ?? []).Select(note => $"{Of(note.Name)}: {Of(note.Value)}"));

    /// <summary>A message's bytes in one line, and then field by field.</summary>
    public static string Explained(object message) =>
        Input.Base(message) is RadioMessage live
            ? $"{live.BytesHex}\n{Lines(live.GetFields())}"
            : Of(Input.Property(message, nameof(RadioMessage.BytesHex)));
}
