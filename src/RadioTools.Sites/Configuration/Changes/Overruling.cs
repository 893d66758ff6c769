namespace RadioTools;

/// <summary>Of two rows that give one device a setting, the later wins. This tells the earlier one so.</summary>
internal static class Overruling
{
    /// <param name="isMove">A move waits for all rows and is made once, so only the last row keeps it.</param>
    public static void Apply(IReadOnlyList<DeviceTask> tasks, Predicate<SettingValue> isMove)
    {
        var duplicates = new DuplicateSettings<DeviceTask>();
        foreach (var task in tasks.Where(task => task.Error is null && !task.Device.IsAmbiguous).Reverse())
        {
            foreach (var value in task.Wanted.Values)
            {
                if (duplicates.Add(task.Device.Place, task.Identity, value, task) is not { } last)
                {
                    continue;
                }

                var isOverruled = !SettingDefinition.AreEqual(value.Value, last.Value);
                task.IsOverruled |= isOverruled;
                if (isMove(value))
                {
                    task.Wanted = task.Wanted.Without(value.Setting);
                    task.MovesWith = isOverruled ? null : last.Row.MovesWith ?? last.Row;
                }
            }
        }
    }
}
