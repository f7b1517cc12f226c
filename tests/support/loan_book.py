"""A bank that gives loans and no weights. tests/dbt_project/test_rulesets.py works it by hand."""

from pipelines.sample.packages import lines

LENDER = "LENDER"
PERIOD = "2024-12-31"


def files():
    return {
        "lender_capital.csv": lines(
            "bank_id,period,unit,cet1,at1,t2,trea,lrem,p2r,cbr_rate",
            f"{LENDER},{PERIOD},million,300,0,0,1500,6000,0,3.5%",
        ),
        # The mortgage gives no DSC and the firm no leverage, which BCBS 307 asks for.
        "lender_loans.csv": lines(
            "bank_id,period,unit,exposure_class,approach,ead,pd,lgd,maturity,turnover,rating,ltv",
            f"{LENDER},{PERIOD},million,corporate,irb,1000,0.01,0.45,2.5,50,BBB,",
            f"{LENDER},{PERIOD},million,residential_mortgage,irb,4000,0.001,0.25,,,,0.8",
            f"{LENDER},{PERIOD},million,bank,sa,200,,,,,A,",
        ),
    }
