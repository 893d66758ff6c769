namespace RadioTools;

// How one device is written, read back and restarted.
internal sealed partial class ChannelMove
{
    /// <summary>Writes the value until the device has it.</summary>
    /// <returns>False for a node that fell silent, which it also does when the value took effect at once.</returns>
    public static bool Store(DeviceSettings devices, Job job, DeviceTask task, SettingValue value)
    {
        return Retry.OnTimeout(Write, Tries);

        bool Write()
        {
            try
            {
                devices.Store.Write(job, task.Node, [value]);
                return true;
            }
            catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout)
            {
                var stored = devices.TryRead(job, task.Node, value.Setting);
                var isSilent = stored is null && !task.IsLocal;
                if (isSilent || SettingDefinition.AreEqual(stored, value.Value))
                {
                    return !isSilent;
                }

                throw;
            }
        }
    }

    private void MoveCoordinator(Job job, object channel)
    {
        Move(job, _coordinator, channel);
        var stored = devices.Read(job, _coordinator.Task.Node, [setting])[setting.Name];
        CheckStored(_coordinator, channel, stored);
    }

    private void Move(Job job, MovingNode member, object channel)
    {
        if (StoreForRestart(job, member, channel))
        {
            Retry.OnTimeout(() => Restart(job, member), Tries);
        }
    }

    /// <returns>True when the device was read back with the channel, and has to restart.</returns>
    private bool StoreForRestart(Job job, MovingNode member, object channel)
    {
        var task = member.Task;
        var value = new SettingValue(setting, channel);
        if (!Store(devices, job, task, value))
        {
            return false;
        }

        NoteStored(member, channel);
        if (!devices.Store.NeedsRestart(task.Node, value))
        {
            return false;
        }

        var stored = devices.TryRead(job, task.Node, setting);
        if (stored is null && !task.IsLocal)
        {
            return false;
        }

        CheckStored(member, channel, stored);
        return true;
    }

    private void NoteStored(MovingNode member, object channel)
    {
        member.LikelyChannel = channel;
        var change = new RadioSettingChange(member.Task.Node, new(setting, channel), null, ChangeState.Unverified);
        devices.Journal?.Stored(devices.Port, member.Task, change);
    }

    private void Restart(Job job, MovingNode member)
    {
        var node = member.Task.Node;
        var silence = Job.TimeoutOf(() => devices.Store.Restart(job, node));
        member.HasRestarted |= silence is null;

        // A node that has left the channel cannot answer any more; one that still answers has missed the request.
        if (silence is not null && (member.Task.IsLocal || devices.TryRead(job, node, setting) is not null))
        {
            throw silence;
        }
    }

    private bool IsStoredAlone(Job job, MovingNode node, object channel)
    {
        var awaitsRestart = false;
        Job.IsAnswered(() => awaitsRestart = StoreForRestart(job, node, channel));
        return awaitsRestart;
    }

    private void CheckStored(MovingNode member, object channel, object? stored)
    {
        if (!SettingDefinition.AreEqual(stored, channel))
        {
            throw devices.NotKept(member.Task, new(setting, channel), stored);
        }
    }
}
