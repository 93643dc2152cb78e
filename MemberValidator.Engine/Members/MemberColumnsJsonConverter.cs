using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using MemberValidator.Models;
using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>
/// Writes a member's columns, the host's own too, under the host's JSON settings. Its navigations are left out: they lead back to it,
/// and to whichever other members the context happens to track.
/// </summary>
internal sealed class MemberColumnsJsonConverter : JsonConverter<MemberBase>
{
    private static readonly ConditionalWeakTable<JsonSerializerOptions, JsonSerializerOptions> ColumnsOnly = [];

    public override MemberBase Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("A result is only written as JSON. Read it into a class of your own.");

    public override void Write(Utf8JsonWriter writer, MemberBase value, JsonSerializerOptions options) => JsonSerializer.Serialize(
        writer, value, ModelNaming.WithoutProxy(value.GetType()), ColumnsOnly.GetValue(options, WithoutNavigations));

    // With no navigations there are no references to preserve, and ids made here would clash with the enclosing document's.
    private static JsonSerializerOptions WithoutNavigations(JsonSerializerOptions hosts) => new(hosts)
    {
        ReferenceHandler = null,
        TypeInfoResolver = JsonTypeInfoResolver.Combine(hosts.TypeInfoResolver, new DefaultJsonTypeInfoResolver()).WithAddedModifier(type =>
        {
            if (!type.Type.IsAssignableTo(typeof(MemberBase)))
                return;
            foreach (var navigation in type.Properties.Where(property => !AnnotationRules.HoldsValues(property.PropertyType)).ToList())
                type.Properties.Remove(navigation);
        }),
    };
}
