//! Tables of counts as books print them.

use super::support::{attempt, fixed, table};
use crate::table::Table;

fn cells(table: &Table) -> String {
    let rows = table.preview.iter().map(|row| row.join(" "));
    Vec::from_iter([table.names().join(" ")].into_iter().chain(rows)).join("|")
}

#[test]
fn every_way_of_printing_a_table_gives_the_same_counts() {
    for text in [
        ",Cases,Controls\nHigh,96,109\nLow,104,1666\n",
        "Cases\tControls\nHigh\t96\t109\nLow\t104\t1666\n",
        "\tCases\tControls\tTotal\nHigh\t96\t109\t205\nLow\t104\t1,666\t1,770\nTotal\t200\t1,775\t1,975\n",
        "Table 4\nExposure;Cases;Controls;N\nHigh;96;109;205\nLow;104;1666;1770\n;200;1775;1975\nSource: a book\n",
        "Exposure,Cases,Controls\nHigh,96 (48%),109 (6.1%)\nLow,104 (52%),1666 (93.9%)\n",
        ",Cases,Controls\n,n,n\nHigh,96,109\nLow,104,1666\n",
        ",Cases,,Controls,,\n,No.,%,No.,%,OR (95% CI)\nHigh,96,48,109,6,14.1 (10.1 to 19.8)\nLow,104,52,1666,94,1\n",
        ",Cases,%,Controls,%,OR,95% CI\nHigh,96,48.0,109,6.1,14.1,10.1-19.8\nLow,104,52.0,1666,93.9,ref,\n",
        "Exposure,Cases (n = 200),Controls (n = 1775)\nHigh,96,109\nLow,104,1666\n",
        "Exposure,Cases n (%),Controls n (%)\nHigh,96 (48),109 (6)\nLow,104 (52),1666 (94)\n",
        "Status,High,Low\nCase,96,104\nControl,109,1666\n",
        ",High,Low,Total\nCases,96,104,200\nControls,109,1666,1775\nAll,205,1770,1975\n",
    ] {
        let table = table(text);
        assert_eq!(cells(&table), "Exposure Cases Controls|High 96 109|Low 104 1666", "{text}");
        assert_eq!(table.doubts, [], "{text}");
    }
}

#[test]
fn a_stratum_that_is_named_once_holds_for_the_rows_below() {
    let expected = "Age Exposure Cases Controls|young 1 1 9|young 0 0 106|old 1 4 26|old 0 5 164";
    for text in [
        "Age,,Cases,Controls\nyoung,1,1,9\n,0,0,106\nold,1,4,26\n,0,5,164\nTotal,,10,305\n",
        "Age,,1,0,Total\nyoung,Cases,1,-,1\n,Controls,9,106,115\n,Total,10,106,116\nold,Cases,4,5,9\n,Controls,26,164,190\n,Total,30,169,199\n",
    ] {
        assert_eq!(cells(&table(text)), expected, "{text}");
    }
}

#[test]
fn strata_across_the_top_or_on_lines_of_their_own_become_a_column() {
    let expected =
        "Stratum Smoking Cases Controls|Men Never 12 60|Men Ever 88 140|Women Never 30 90|Women Ever 20 25";
    for text in [
        ",Men,,Women,\nSmoking,Cases,Controls,Cases,Controls\nNever,12,60,30,90\nEver,88,140,20,25\n",
        "Table 2\nSmoking,Men,Men,Women,Women\n,Cases,Controls,Cases,Controls\nNever,12,60,30,90\nEver,88,140,20,25\n",
        "Men\tWomen\nSmoking\tCases\tControls\tCases\tControls\nNever\t12 (12)\t60 (30)\t30 (60)\t90 (78)\nEver\t88 (88)\t140 (70)\t20 (40)\t25 (22)\n",
        ",Men,,,Women,,\nSmoking,Cases,Controls,OR,Cases,Controls,OR\nNever,12,60,1.0,30,90,1.0\nEver,88,140,3.14,20,25,2.40\n",
        ",Men,,Women,\nSmoking,Cases (n=100),Controls (n=200),Cases (n=50),Controls (n=115)\nNever,12,60,30,90\nEver,88,140,20,25\n",
        ",Men,,,,Women,,\nSmoking,Cases,Controls,OR,,Cases,Controls,OR\nNever,12,60,1.0,,30,90,1.0\nEver,88,140,3.14,,20,25,2.40\np,,,0.001,,,,0.02\n",
        ",Men,,,,Women,,,\n,Cases,,Controls,,Cases,,Controls,\nSmoking,n,%,n,%,n,%,n,%\nNever,12,12,60,30,30,60,90,78\nEver,88,88,140,70,20,40,25,22\n",
        ",Men,,Women,,%,\nSmoking,Cases,Controls,Cases,Controls,Cases,Controls\nNever,12,60,30,90,28,48\nEver,88,140,20,25,72,52\n",
        "Smoking,Cases,Controls,OR\nMen,,,\nNever,12,60,1.0\nEver,88,140,3.14\np,,,0.001\nWomen\nNever,30,90,1.0\nEver,20,25,2.40\n",
        ",Smoking,Cases,Controls,OR\nMen,Never,12,60,1.0\n,Ever,88,140,3.14\n,p,,,0.001\nWomen,Never,30,90,1.0\n,Ever,20,25,2.40\n",
        ",Men,,Women,,Total,\nSmoking,Cases,Controls,Cases,Controls,Cases,Controls\nNever,12,60,30,90,42,150\nEver,88,140,20,25,108,165\nTotal,100,200,50,115,150,315\n",
    ] {
        let table = table(text);
        assert_eq!((cells(&table).as_str(), &table.doubts[..]), (expected, &[][..]), "{text}");
    }

    assert_eq!(
        cells(&table(
            ",,Men,,Women,\nAge,Dose,Cases,Controls,Cases,Controls\nold,No,1,2,3,4\n,Yes,5,6,7,8\n"
        )),
        "Stratum Age Dose Cases Controls|Men old No 1 2|Men old Yes 5 6|Women old No 3 4|Women old Yes 7 8"
    );

    // Under the two groups, the headings could as well be those of measurements.
    let text = ",Cases,,Controls,\nAge,High,Low,High,Low\nyoung,1,0,9,106\nold,4,5,26,164\n";
    let [counts, measured] = &table(text).doubts[0].answers[..] else { panic!("not two answers") };
    assert_eq!(
        cells(fixed(text, counts).has_no_doubt()),
        "Age Exposure Cases Controls|young High 1 9|young Low 0 106|old High 4 26|old Low 5 164"
    );
    assert_eq!(fixed(text, measured).columns.len(), 5);
}

#[test]
fn what_could_be_read_in_two_ways_is_asked() {
    let answers = |text: &str| {
        let doubts = table(text).doubts;
        Vec::from_iter(doubts[0].answers.iter().map(|answer| cells(&fixed(text, answer))))
    };
    assert_eq!(
        answers(",Ill,Well\nAte,7,2\nDid not,3,8\n"),
        ["Exposure Ill Well|Ate 7 2|Did not 3 8", "Exposure Ate Did not|Ill 7 3|Well 2 8"]
    );
    assert_eq!(
        answers("dose,cases,controls\na,1,2\nb,3,4\nc,4,6\n"),
        ["dose cases controls|a 1 2|b 3 4", "dose cases controls|a 1 2|b 3 4|c 4 6"]
    );
    assert_eq!(
        cells(&table(
            "Dose\tLung cancer\tControls\nNone\t7 (0.5)\t61 (4.5)\nFew\t55 (4.1)\t129 (9.5)\nMany\t489 (36)\t570 (42)\n"
        )),
        "Dose Lung cancer Controls|None 7 61|Few 55 129|Many 489 570"
    );
    let mistyped = table(",Cases,Controls,Total\nHigh,96,109,205\nLow,140,666,770\n");
    assert_eq!(mistyped.doubts[0].evidence, "A total on line 3 is 770, but its counts add up to 806.");
}

#[test]
fn a_cell_without_its_count_is_named() {
    for (text, cause) in [
        (",Cases,Controls\nHigh,96,n/a\nLow,104,666\n", "“n/a” under “Controls” on line 2"),
        (",Cases,Controls,Total\nHigh,96,109,205\nLow,,666,770\n", "nothing under “Cases” on line 3"),
        (",High,Low\nCases,96,104\nControls,?,666\n", "“?” under “High” on line 3"),
    ] {
        let message = attempt(text, &[]).unwrap_err().message;
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn lists_of_subjects_and_tidy_tables_stay_as_they_are() {
    for text in [
        "dose,cases,controls\nlow,1,2\nhigh,3,4\n",
        "age,dose,cases,controls\nold,low,1,2\nold,high,3,4\n,none,5,6\n",
        "dose,cases,controls\nlow,1,2\nhigh,3,4\n,5,9\n",
        "pair,status,age,weight\nA,case,50,80\nA,control,51,70\nB,case,40,90\nB,control,41,75\n",
        ",status,age,weight\n1,case,50,80\n2,control,51,70\n3,case,40,90\n4,control,41,75\n",
        ",cases,controls,dose\n1,5,8,low\n2,7,3,high\n",
        "dose,cases,controls\nlow,1,\nhigh,3,4\n",
        ",Before,,After,\nname,height,weight,height,weight\nAnn,170,60,171,62\nBo,180,75,180,79\nCy,160,55,161,54\nDi,165,70,165,71\nEd,190,91,190,90\nFay,172,66,173,68\n",
        "name,first,second,Total\nAnn,1,2,3\nBo,4,5,9\nCy,6,1,7\n",
        ",height,weight\na,170,60\nb,171,62\nc,180,75\nd,165,58\ne,177,80\nf,169,66\n",
    ] {
        assert_eq!(table(text).chosen("printed"), None, "{text}");
    }
    let listed = attempt(",High,Low\nCases,96,104\nControls,109,666\n", &[("printed", "no")]).unwrap();
    assert_eq!(listed.names(), ["Column 1", "High", "Low"]);
}

#[test]
fn numbers_that_may_not_count_each_subject_once_are_asked_about() {
    for (text, evidence) in [
        (
            ",Cases,Controls\n,% (n),% (n)\nHigh,25 (50),10 (40)\nLow,75 (150),90 (360)\n",
            "25 has 50 in brackets, but is 25%",
        ),
        (",Cases (%),Controls (%)\nHigh,30,10\nLow,70,90\n", "say that the numbers are percentages"),
        ("Group,High (%),Low (%)\nCases,30,70\nControls,10,90\n", "say that the numbers are percentages"),
        ("Dose,Cases (n=240),Controls (n=480)\nHigh,30,10\nLow,70,90\n", "add up to 100"),
        (
            "Food,Cases,Controls\nHam,40 (80),30 (30)\nRice,20 (40),45 (45)\nEgg,25 (50),52 (52)\n",
            "On line 2, 40 has 80",
        ),
        (
            ",Cases,Controls\nMean age,62 (10),60 (11)\nSmoker,120 (60),100 (25)\nNot,80 (40),300 (75)\n",
            "62 has 10",
        ),
        (
            "Variable,Cases,Controls\nMale,120,220\nFemale,80,180\nNever,50,200\nEver,150,200\n",
            "from “Never” on",
        ),
        (
            ",Men,,Women,,Young,,Old,\nDose,Cases,Controls,Cases,Controls,Cases,Controls,Cases,Controls\nNo,10,40,20,60,12,55,18,45\nYes,25,35,12,18,17,23,20,30\n",
            "from “Young” on",
        ),
        (
            ",Men,,Women,,Young,,Old,\nDose,Cases,Controls,Cases,Controls,Cases,Controls,Cases,Controls\nNo,10,40,20,60,12,53,17,45\nYes,25,35,12,18,17,23,20,29\n",
            "from “Young” on",
        ),
        (
            ",Colon,,Rectum,\nDose,Cases,Controls,Cases,Controls\nNo,20,60,35,60\nYes,30,45,18,45\n",
            "“Colon” and “Rectum” have the same counts of “Controls”",
        ),
        (
            ",Number,,Per cent,\nDose,Cases,Controls,Cases,Controls\nNo,10,80,13,40\nYes,70,120,88,60\n",
            "“Per cent” add up to 100",
        ),
        (
            "Sex,Dose,Cases,Controls\nOverall,No,31,102\n,Yes,37,54\nMen,No,10,40\n,Yes,25,35\nWomen,No,20,60\n,Yes,12,18\n",
            "“Overall” are the sums of others",
        ),
    ] {
        let doubts = table(text).doubts;
        assert!(doubts.len() == 1 && doubts[0].evidence.contains(evidence), "{text}");
    }
    for text in [
        ",Cases,Controls\nHigh,30 (75),10 (20)\nLow,10 (25),40 (80)\nUnknown,7,9\n",
        ",Cases,Controls\nHigh,96 (46.8),109 (53.2)\nLow,104 (13.5),666 (86.5)\n",
        "Age,Dose,Cases,Controls\nold,high,30 (75),10 (20)\n,low,10 (25),40 (80)\nyoung,high,5 (50),9 (10)\n,low,5 (50),81 (90)\n",
    ] {
        assert!(table(text).doubts.is_empty(), "{text}");
    }
}

#[test]
fn a_subtotal_can_be_left_out_and_a_level_that_opens_as_a_total_can_stay() {
    let smoking = ",Cases,Controls\nNever,50 (25),200 (50)\nEver,150 (75),200 (50)\nFormer,60 (30),110 (28)\nCurrent,90 (45),90 (22)\nTotal,200,400\n";
    assert_eq!(
        table(smoking).doubts[0].evidence,
        "The counts of “Ever” are the sums of others, or close to them."
    );
    let without = attempt(smoking, &[("totals", "drop")]).unwrap();
    assert_eq!(cells(&without), "Exposure Cases Controls|Never 50 200|Former 60 110|Current 90 90");
    assert!(without.doubts.is_empty());

    let surgery = ",Cases,Controls\nNone,100,300\nPartial,60,70\nTotal hysterectomy,40,30\n";
    let answers = table(surgery).doubts.remove(0).answers;
    assert_eq!(Vec::from_iter(answers.iter().map(|answer| fixed(surgery, answer).rows)), [2, 3]);

    let outbreak = attempt(
        ",Ill,Well,Total,Attack rate\nAte,43,11,54,80\nDid not,3,18,21,14\n",
        &[("printed", "columns")],
    );
    assert_eq!(cells(&outbreak.unwrap()), "Exposure Ill Well|Ate 43 11|Did not 3 18");
}
