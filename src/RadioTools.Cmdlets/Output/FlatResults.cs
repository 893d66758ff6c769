using System.Collections.Concurrent;
using System.ComponentModel;
using System.Reflection;

namespace RadioTools.Cmdlets;

/// <summary>
/// Lets a result go into a CSV as flat text while scripts read its bytes and objects. Scripts and Export-Csv prefer the
/// members that are added here, and ConvertTo-Json reads the .NET properties of the same names. The added members
/// belong to the object, so they work in any runspace and need no type data.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class FlatResults
{
    private static readonly ConcurrentDictionary<Type, PropertyInfo[]> Compound = new();

    /// <summary>A simulator's devices change, so they are read each time. PowerShell needs this to be public.</summary>
    public static object DevicesOf(PSObject simulator) => PrepareEach(((RadioSimulator)simulator.BaseObject).Devices);

    /// <returns>The same object, perhaps in a wrapper.</returns>
    internal static object? Prepare(object? output)
    {
        var result = Input.Base(output);
        if (result is null or IEnumerable or RadioPort || !IsOurs(result.GetType()))
        {
            return output;
        }

        // A result can be written twice: inside another, or passed through a cmdlet.
        if (result is RadioResult known && !known.TryMarkWritten())
        {
            return output;
        }

        if (result is RadioSimulator simulator)
        {
            PrepareLive(simulator);
            return output;
        }

        // Each wrapper costs microseconds, so the pipeline gets the one that is made here.
        var wrapper = PSObject.AsPSObject(output);
        foreach (var property in Compound.GetOrAdd(result.GetType(), CompoundProperties))
        {
            var value = Read(result, property);
            if (value is RadioResult nested)
            {
                Prepare(nested);
            }

            Add(wrapper, property.Name, ForScripts(result, property.Name, value));
        }

        return wrapper;
    }

    internal static bool IsOurs(Type type) =>
        type.Namespace?.StartsWith(nameof(RadioTools), StringComparison.Ordinal) == true;

    private static void PrepareLive(RadioSimulator simulator)
    {
        const string Devices = nameof(RadioSimulator.Devices);
        var members = PSObject.AsPSObject(simulator).Properties;
        if (members[Devices] is PSProperty)
        {
            members.Add(new PSCodeProperty(Devices, typeof(FlatResults).GetMethod(nameof(DevicesOf))));
        }
    }

    private static PropertyInfo[] CompoundProperties(Type type) =>
        Array.FindAll(type.GetProperties(), property => MayBeCompound(property.PropertyType));

    private static bool MayBeCompound(Type type) =>
        type == typeof(object)
        || typeof(RadioResult).IsAssignableFrom(type)
        || (type != typeof(string) && typeof(IEnumerable).IsAssignableFrom(type));

    /// <returns>Null where the property serves scripts and exports as it is.</returns>
    private static object? ForScripts(object result, string property, object? value) =>
        value switch
        {
            INestingList list => list.HoldsObjects ? PrepareEach(list) : null,
            IDictionary table => new Cell(table, () => Describe(table)),
            IEnumerable items and not string => new Cell(items, () => Describe(result, property, items)),
            _ => null,
        };

    private static object? Read(object result, PropertyInfo property)
    {
        try
        {
            return property.GetValue(result);
        }
        catch (TargetInvocationException)
        {
            // PowerShell too takes a property that cannot be read for null.
            return null;
        }
    }

    private static IEnumerable PrepareEach(IEnumerable items)
    {
        foreach (var item in items)
        {
            Prepare(item);
        }

        return items;
    }

    /// <summary>A message's own hex has its keys masked.</summary>
    private static string Describe(object result, string property, IEnumerable items) =>
        (result, property) switch
        {
            (RadioMessage message, nameof(RadioMessage.Data)) => message.Hex,
            (RadioMessage message, nameof(RadioMessage.Bytes)) => message.BytesHex,
            _ => Values.Format(items),
        };

    private static string Describe(IDictionary table) =>
        string.Join("; ", table.Keys.Cast<object>().Select(key => $"{key}={Values.Format(table[key])}"));

    private static void Add(PSObject result, string name, object? value)
    {
        bool IsNew() => result.BaseObject is RadioResult || result.Properties[name] is not PSNoteProperty;
        if (value is not null && IsNew())
        {
            result.Properties.Add(new PSNoteProperty(name, value), preValidated: true);
        }
    }

    /// <summary>PowerShell sees through this wrapper, and only Export-Csv asks it for its text.</summary>
    private sealed class Cell(object value, Func<string> text) : PSObject(value)
    {
        public override string ToString() => text();
    }
}
