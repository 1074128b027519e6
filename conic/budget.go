package conic

// BudgetSpent is the harness's verdict on a run that did the work of its [Budget]. That is
// its normal end, though its point is not known to pass the test.
const BudgetSpent Status = "budget"
