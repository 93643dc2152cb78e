namespace MemberValidator.Storage;

/// <summary>Thrown by work that finds a row changed since it was read. The transaction is rolled back and the work is run again.</summary>
internal sealed class LostRaceException() : Exception("A record kept changing while it was being written.");
