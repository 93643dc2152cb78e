using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>Deletes a client that has no members, with its imports, suppressions, reservations and rules.</summary>
[Scoped]
internal sealed class ClientRemover(EngineDatabase database, IRecordValidator validator)
{
    /// <summary>Null if it is gone.</summary>
    public Task<ValidationErrors?> RemoveAsync(ClientBase client, CancellationToken cancellationToken)
    {
        var (db, id) = (database.Context, client.Id);
        return db.TrySaveAsync(
            async () =>
            {
                // Waits for any add that is under way, whose member would otherwise go with the client.
                await db.LockEveryAddressToBarAsync(cancellationToken);
                if (await db.AllMembers().AnyAsync(member => member.ClientId == id, cancellationToken)
                    || await db.Query<ImportBase>().IgnoreQueryFilters().AnyAsync(
                        import => import.ClientId == id && (import.Status == ImportStatus.Queued || import.Status == ImportStatus.Running),
                        cancellationToken))
                {
                    var errors = validator.NewErrors(client);
                    errors.AddToBase("not_empty");
                    throw new RecordInvalidException(client, errors);
                }

                db.Remove(client);
            },
            cancellationToken);
    }
}
