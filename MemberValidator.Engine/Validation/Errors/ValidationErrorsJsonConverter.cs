using System.Text.Json;
using System.Text.Json.Serialization;

namespace MemberValidator.Validation;

/// <summary>Writes messages by field. Without it a serialiser would walk into each error's record and publish it.</summary>
internal sealed class ValidationErrorsJsonConverter : JsonConverter<ValidationErrors>
{
    public override ValidationErrors Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("Errors are only written as JSON. Read them as a Dictionary<string, string[]>.");

    public override void Write(Utf8JsonWriter writer, ValidationErrors value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value.ByField(error => error.Message), options);
}
