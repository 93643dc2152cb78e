using System.Text.Json;
using System.Text.Json.Serialization;
using MemberValidator.Models;
using MemberValidator.People;
using MemberValidator.Validation;

namespace OverridesSample.Overrides;

/// <summary>Records who changed what and when, in the manner of PaperTrail.</summary>
public sealed class Auditor(TimeProvider clock) : Observer
{
    private static readonly string[] Ignored = [nameof(EngineRecord.Id), nameof(EngineRecord.CreatedAt), nameof(EditableRecord.UpdatedAt)];
    private static readonly JsonSerializerOptions Json = new() { Converters = { new JsonStringEnumConverter() } };

    protected override void Define(CallbackBook callbacks)
    {
        Watch(callbacks.For<Client>());
        Watch(callbacks.For<Member>());
        Watch(callbacks.For<Override>());
    }

    // After the write a new record has its id, and what a callback adds is still saved in the same transaction.
    private void Watch<T>(CallbackBook<T> callbacks)
        where T : EngineRecord => callbacks.After(Lifecycle.Save, Record).After(Lifecycle.Delete, RecordOrForgetAsync);

    // When a person is erased, the log keeps who did what and when, and loses the values.
    private async Task RecordOrForgetAsync<T>(RecordChange<T> change)
        where T : EngineRecord
    {
        if (!change.IsErasure())
        {
            Record(change);
            return;
        }

        var (model, id) = (typeof(T).Name, change.Record.Id);
        await change.Database.Set<AuditEntry>().Where(entry => entry.Model == model && entry.RecordId == id)
            .ExecuteUpdateAsync(set => set.SetProperty(entry => entry.Changes, "{}"), change.CancellationToken);
        Add(change, "Erase", "{}");
    }

    private void Record<T>(RecordChange<T> change)
        where T : EngineRecord
    {
        var values = change.Changes
            .Where(each => !Ignored.Contains(each.Property))
            .ToDictionary(each => each.Property, each => new[] { each.OldValue, each.NewValue });
        if (values.Count > 0)
            Add(change, change.Kind.ToString(), JsonSerializer.Serialize(values, Json));
    }

    private void Add<T>(RecordChange<T> change, string what, string changes)
        where T : EngineRecord
    {
        change.Database.Add(new AuditEntry
        {
            Model = typeof(T).Name,
            RecordId = change.Record.Id,
            Event = what,
            Actor = change.Actor.Name,
            At = clock.GetUtcNow(),
            Changes = changes,
        });
    }
}
