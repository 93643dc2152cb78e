namespace MemberValidator.Models;

/// <summary>A message in the outbox.</summary>
public abstract class OutgoingMailBase : EngineRecord;
