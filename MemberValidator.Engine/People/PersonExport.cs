using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using MemberValidator.Models;
using Microsoft.EntityFrameworkCore.Metadata;

namespace MemberValidator.People;

/// <summary>Writes records as JSON by their mapped columns, so that a host's own are in an export too.</summary>
internal static class PersonExport
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static JsonObject Of(IModel model, Person person, List<PersonalRecords> found, IEnumerable<ClientBase> clients)
    {
        var export = new JsonObject
        {
            ["email"] = person.Email,
            ["clients"] = JsonSerializer.SerializeToNode(clients.Select(client => new { client.Id, client.Name }), Json),
        };
        foreach (var (table, records) in found)
        {
            var rows = records.Select(each => Columns(model.FindRuntimeEntityType(each.GetType())!, each, table.Withheld));
            export[table.Name] = new JsonArray([.. rows]);
        }

        return export;
    }

    /// <summary>The clients that the records name.</summary>
    public static IEnumerable<long> ClientIdsIn(List<PersonalRecords> found) => found.SelectMany(each => each.Records)
        .Select(record => record.GetType().GetProperty(nameof(MemberBase.ClientId))?.GetValue(record)).OfType<long>().Distinct();

    private static JsonObject Columns(IEntityType type, object record, string[] withheld)
    {
        var owned = type.GetNavigations()
            .Where(navigation => navigation is { TargetEntityType: var target, IsOnDependent: false } && target.IsOwned());
        var columns = new JsonObject();
        foreach (var property in type.GetProperties().Concat<IPropertyBase>(type.GetComplexProperties()).Concat(owned))
        {
            if (property.IsShadowProperty() || withheld.Contains(property.Name))
                continue;

            columns[JsonNamingPolicy.CamelCase.ConvertName(property.Name)] = (property, property.GetGetter().GetClrValue(record)) switch
            {
                (_, null) => null,
                (INavigation { IsCollection: true } many, IEnumerable<object> parts) =>
                    new JsonArray([.. parts.Select(part => Columns(many.TargetEntityType, part, []))]),
                (INavigation one, var part) => Columns(one.TargetEntityType, part, []),

                // A host's own type may have no JSON form, but it has one that the database takes.
                (IProperty column, var value and not (Enum or DateTime)) when column.GetValueConverter() is { } converter =>
                    JsonSerializer.SerializeToNode(converter.ConvertToProvider(value), Json),
                var (_, value) => JsonSerializer.SerializeToNode(value, Json),
            };
        }

        return columns;
    }
}
