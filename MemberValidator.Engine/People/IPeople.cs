using System.Text.Json.Nodes;

namespace MemberValidator.People;

/// <summary>Answers a person's request to see their data, or to have it erased.</summary>
/// <remarks>Both methods throw <see cref="ArgumentException"/> for text that is no address.</remarks>
public interface IPeople
{
    /// <summary>The address, and for each kind of record a list of those that concern it, with a host's own columns.</summary>
    /// <param name="email">The address, in any spelling.</param>
    /// <param name="clientId">Narrows it to one client's records.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="UnauthorizedAccessException">The actor is a client's user, or a user whom the host forbids.</exception>
    Task<JsonObject> ExportAsync(string email, long? clientId = null, CancellationToken cancellationToken = default);

    /// <summary>Erases the address in one transaction, and keeps a keyed hash so that nobody but its owner can add it again.</summary>
    /// <param name="email">The address, in any spelling.</param>
    /// <param name="clientId">Null for every client, which a client's user may not ask for.</param>
    /// <param name="cancellationToken">Stops the erasure, which then changes nothing.</param>
    /// <returns>False if there is no such client.</returns>
    /// <exception cref="UnauthorizedAccessException">The actor is another client's user, or a user whom the host forbids.</exception>
    Task<bool> EraseAsync(string email, long? clientId = null, CancellationToken cancellationToken = default);
}
