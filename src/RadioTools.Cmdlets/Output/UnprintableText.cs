using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;

namespace RadioTools.Cmdlets;

/// <summary>
/// Our views escape a device's control characters. But Format-List *, a selection of properties and a result that
/// follows one of another type are shown without them. So a text that holds such characters escapes itself for those.
/// </summary>
internal static class UnprintableText
{
    private static readonly ConcurrentDictionary<Type, PropertyInfo[]> Watched = new();

    public static void KeepFromRawLists(PSObject wrapper, object result)
    {
        foreach (var property in Watched.GetOrAdd(result.GetType(), TextsOf))
        {
            var isUnguarded = property.GetValue(result) is string text && !IsSafe(text);
            if (isUnguarded && wrapper.Properties[property.Name] is PSProperty { Value: string raw })
            {
                wrapper.Properties.Add(new PSNoteProperty(property.Name, new GuardedText(raw)), preValidated: true);
            }
        }
    }

    /// <summary>A message's other texts are made by us, and only on demand.</summary>
    private static PropertyInfo[] TextsOf(Type type)
    {
        var isMessage = typeof(RadioMessage).IsAssignableFrom(type);
        return Array.FindAll(type.GetProperties(), property =>
            (property.PropertyType == typeof(string) || property.PropertyType == typeof(object))
            && (!isMessage || property.Name is "Text" or "Status" or "Value")
        );
    }

    private static bool IsSafe(string text) =>
        Printable.Escape(text) is var shown && (shown == text || shown == text.Replace("\r\n", "\n"));

    /// <summary>
    /// Scripts see the string inside. A table or a list asks the wrapper for its text, but so do Export-Csv and
    /// Set-Content, which must get it whole, and only the caller tells them apart. An unknown caller gets it whole.
    /// </summary>
    private sealed class GuardedText(string text) : PSObject(text)
    {
        private const string Formatter = "Microsoft.PowerShell.Commands.Internal.Format";

        public override string ToString() => IsAskedByLayout() ? Printable.Escape(text) : text;

        /// <summary>A string that is sent to a file by itself passes the formatter too, but no layout.</summary>
        private static bool IsAskedByLayout() =>
            new StackTrace()
                .GetFrames()
                .Select(frame => frame.GetMethod()?.DeclaringType)
                .SkipWhile(type => type == typeof(GuardedText))
                .TakeWhile(type => type?.Namespace == Formatter)
                .Any(type => type!.Name.EndsWith("ViewGenerator", StringComparison.Ordinal));
    }
}
