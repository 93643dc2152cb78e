using System.Runtime.CompilerServices;
using MemberValidator.Validation;

namespace MemberValidator.People;

/// <summary>Lets a host's callbacks tell an erasure from an everyday delete.</summary>
public static class Erasures
{
    private static readonly ConditionalWeakTable<object, object?> Marked = [];

    /// <summary>Whether the record is going because its person is being erased. If so, keep no copy, and clear those you have.</summary>
    public static bool IsErasure<T>(this RecordChange<T> change)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(change);
        return Marked.TryGetValue(change.Record, out _);
    }

    internal static void Mark(object record) => Marked.AddOrUpdate(record, null);
}
