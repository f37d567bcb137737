<?xml version="1.0" encoding="utf-8"?>
<cereal>
	<value0>
		<players size="dynamic">
			<value0>
				<cereal_class_version>1</cereal_class_version>
				<name>Ada</name>
			</value0>
			<value1>
				<name>Bo</name>
			</value1>
		</players>
		<items size="dynamic">
			<value0>
				<cereal_class_version>1</cereal_class_version>
				<grams>1500</grams>
			</value0>
			<value1>
				<grams>250</grams>
			</value1>
		</items>
	</value0>
</cereal>

