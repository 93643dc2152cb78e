namespace MemberValidator.Storage;

/// <summary>
/// The records that only the engine has added or changed, until they are written. No rule runs on them, since a host's rule must
/// not keep a member active, and they are left out of the number that SaveChanges returns. Their callbacks do run.
/// </summary>
internal sealed class EngineEdits(DbContext db)
{
    private readonly Dictionary<object, bool> _detachesAfterWrite = new(ReferenceEqualityComparer.Instance);

    public bool Any => _detachesAfterWrite.Count > 0;

    public bool Contains(object record) => _detachesAfterWrite.ContainsKey(record);

    /// <param name="detachAfterWrite">For a record that the host never loaded, and should not find in its context.</param>
    public void Add(object record, bool detachAfterWrite) =>
        _detachesAfterWrite[record] = detachAfterWrite || _detachesAfterWrite.GetValueOrDefault(record);

    public void Forget() => _detachesAfterWrite.Clear();

    public void AfterWrite()
    {
        foreach (var entry in _detachesAfterWrite.Where(each => each.Value).Select(each => db.Entry(each.Key)).ToList())
        {
            if (entry.State == EntityState.Unchanged)
                entry.State = EntityState.Detached;
        }

        Forget();
    }
}
