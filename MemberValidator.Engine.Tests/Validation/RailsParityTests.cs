namespace MemberValidator.Engine.Tests.Validation;

public class RailsParityTests
{
    private static readonly RailsCases Cases = new("rails-rules.json");

    public static TheoryData<int, string> Rows => Cases.Rows;

    [Theory]
    [MemberData(nameof(Rows))]
    public void Validate_recordedCase_givesActiveModelsErrors(int index, string rule) => Cases.Replay(index, rule);
}
