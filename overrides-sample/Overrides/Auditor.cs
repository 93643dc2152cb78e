using System.Text.Json;
using System.Text.Json.Serialization;
using MemberValidator.Models;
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
        where T : EngineRecord => callbacks.After(Lifecycle.Save, Record).After(Lifecycle.Delete, Record);

    private void Record<T>(RecordChange<T> change)
        where T : EngineRecord
    {
        var values = change.Changes
            .Where(each => !Ignored.Contains(each.Property))
            .ToDictionary(each => each.Property, each => new[] { each.OldValue, each.NewValue });
        if (values.Count == 0)
            return;

        change.Database.Add(new AuditEntry
        {
            Model = typeof(T).Name,
            RecordId = change.Record.Id,
            Event = change.Kind.ToString(),
            Actor = change.Actor.Name,
            At = clock.GetUtcNow(),
            Changes = JsonSerializer.Serialize(values, Json),
        });
    }
}
