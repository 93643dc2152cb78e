using System.Collections;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;

namespace MemberValidator.Storage;

/// <summary>
/// What a new record held when it was added. EF takes a graph apart as it detaches it, and leaves in it what later steps
/// added, so a retry would lose a member's notes or store its consent twice.
/// </summary>
internal sealed class NavigationSnapshot(EntityEntry entry)
{
    private readonly (INavigationBase Navigation, object[] Targets)[] _held =
    [
        .. entry.Metadata.GetNavigations().Concat<INavigationBase>(entry.Metadata.GetSkipNavigations())
            .Where(navigation => !navigation.IsShadowProperty())
            .Select(navigation => (navigation, TargetsOf(navigation, entry.Entity))),
    ];

    /// <summary>Does nothing unless the record has been detached.</summary>
    public void Restore()
    {
        foreach (var (navigation, targets) in entry.State == EntityState.Detached ? _held : [])
        {
            if (navigation.GetCollectionAccessor() is not { } collection)
            {
                entry.Navigation(navigation).CurrentValue = targets.FirstOrDefault();
                continue;
            }

            foreach (var item in TargetsOf(navigation, entry.Entity))
                collection.Remove(entry.Entity, item);
            foreach (var item in targets)
                collection.Add(entry.Entity, item, forMaterialization: false);
        }
    }

    private static object[] TargetsOf(INavigationBase navigation, object record) => navigation.GetGetter().GetClrValue(record) switch
    {
        null => [],
        IEnumerable items when navigation.IsCollection => [.. items.Cast<object>()],
        var target => [target],
    };
}
