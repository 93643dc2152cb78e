namespace MemberValidator.Models;

/// <summary>Maps an internal class that hosts neither see nor extend. Leave it unsealed, for hosts with lazy-loading proxies.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class EngineTableAttribute : Attribute;
