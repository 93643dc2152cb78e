namespace MemberValidator.Models;

/// <summary>Maps an internal class that hosts neither see nor extend.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class EngineTableAttribute : Attribute;
